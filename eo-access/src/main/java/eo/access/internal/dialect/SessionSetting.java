package eo.access.internal.dialect;

/**
 * A setting of a MySQL session, for statements that cannot have one of their own. No rollback takes it back.
 *
 * @param value SQL of ours
 */
public record SessionSetting(String name, String value) {
    /** Keeps the old value in a variable of the session. */
    public String change() {
        return "set @eo_" + name + " = @@session." + name + ", session " + name + " = " + value;
    }

    public String restore() {
        return "set session " + name + " = @eo_" + name + ", @eo_" + name + " = null";
    }
}

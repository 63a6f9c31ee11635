package eo.control;

/** A call that cannot work as the program makes it, such as linking objects of two contexts. Nothing has changed. */
public final class EOUsageException extends EOException {
    /** Takes a message that says what to call instead. */
    public EOUsageException(String message) {
        super(message);
    }
}

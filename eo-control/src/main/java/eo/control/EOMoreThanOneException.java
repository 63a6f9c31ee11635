package eo.control;

/**
 * A query for one object has found several.
 *
 * @since 1.1
 */
public final class EOMoreThanOneException extends EOException {
    /** Takes a message that names the query. */
    public EOMoreThanOneException(String message) {
        super(message);
    }
}

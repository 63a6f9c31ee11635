package eo.control;

/** A model is wrong, or has nothing by the name that was asked for. */
public class EOModelException extends EOException {
    /** Takes a message that names the entity and the key. */
    public EOModelException(String message) {
        super(message);
    }
}

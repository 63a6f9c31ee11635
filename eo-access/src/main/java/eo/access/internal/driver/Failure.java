package eo.access.internal.driver;

/** What an error means for the caller. */
public enum Failure {
    MISSING_TABLE,
    UNIQUE,
    FOREIGN_KEY,
    DEADLOCK,
    /** At a stricter isolation than ours, a row has changed since the transaction began. */
    SERIALIZATION,
    LOCK_TIMEOUT,
    STATEMENT_TIMEOUT,
    /** A table has changed under a statement that the driver had prepared. The driver prepares it anew. */
    STALE_STATEMENT,
    /** A pooler has lent a session with other prepared statements than the driver left there. */
    SHARED_SESSION,
    /** An earlier statement has failed, and the transaction accepts no more. */
    SPOILT,
    READ_ONLY,
    NO_RIGHT,
    TOO_LARGE,
    SAFE_UPDATES,
    STATEMENT_BINLOG,
    CONNECTION,
    OTHER
}

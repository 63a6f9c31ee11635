package eo.access;

/** Where a primary key's values come from. */
enum KeySource {
    APPLICATION,
    KEY_TABLE,
    SEQUENCE,
    IDENTITY,
    RANDOM_UUID
}

/**
 * Two writers of one row. No update may be lost: a save sees the conflict, and a merge policy or a retry settles it.
 */
package eo.test.conflict;

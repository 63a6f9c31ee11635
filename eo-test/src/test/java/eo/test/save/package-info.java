/**
 * What a save or a bulk change writes, and what the context shows afterwards: keys, the order of rows, delete rules,
 * hooks and transactions. Saves that meet somebody else's are in {@code eo.test.conflict}.
 */
package eo.test.save;

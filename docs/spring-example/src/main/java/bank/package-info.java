/** Accounts over HTTP. EO keeps the accounts, and {@code JdbcTemplate} writes an audit trail in the same transactions. */
@NullMarked
package bank;

import org.jspecify.annotations.NullMarked;

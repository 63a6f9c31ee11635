/** Word of commits between stacks and processes, through PostgreSQL or a relay of one's own. */
package eo.test.sync;

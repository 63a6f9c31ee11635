/** The README's program. */
package manual.readme;

/** The examples of the pages that the README lists under "Use". */
package manual.use;

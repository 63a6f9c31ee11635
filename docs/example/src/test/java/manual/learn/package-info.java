/** The examples of the pages that the README lists under "Learn". */
package manual.learn;

/** The examples of the pages that the README lists under "Operate". */
package manual.operate;

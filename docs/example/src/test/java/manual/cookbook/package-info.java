/** The queries of docs/cookbook.md, on classes that the build generates from {@link manual.cookbook.Library}. */
package manual.cookbook;

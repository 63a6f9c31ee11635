/** The project that Getting started builds. The page shows each file whole, and runs the programs in its order. */
package tutorial;

/** The kit that users test with. It must fail a test that leaks or hangs, and no other. */
package eo.test.kit;

/** The JPA side of "Coming from JPA", which runs on Hibernate. */
package manual.jpa;

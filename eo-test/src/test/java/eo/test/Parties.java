package eo.test;

import eo.access.EOInheritance;
import eo.access.EOModel;
import eo.control.EODeleteRule;
import eo.control.EOGenericRecord;
import java.math.BigDecimal;
import java.time.LocalDate;

/** All three kinds of inheritance in one hierarchy, with an abstract entity that has no table in the middle. */
final class Parties {
    static class Party extends EOGenericRecord {}

    static class Person extends Party {}

    private Parties() {}

    static EOModel.Builder addTo(EOModel.Builder model) {
        return model.entity(Party.class, Party::new, e -> {
                    e.primaryKey("id", Integer.class);
                    e.attribute("name", String.class).width(20).required();
                    e.attribute("kind", String.class).width(5);
                    e.toOne("friend", "Party");
                    e.toMany("letters", "Letter", "party").deleteRule(EODeleteRule.CASCADE);
                })
                .entity("Club", e -> {
                    e.inherits("Party", EOInheritance.SINGLE_TABLE).restrictedTo("kind = 'club'");
                    e.attribute("fee", Integer.class).required();
                })
                .entity(Person.class, Person::new, e -> {
                    e.inherits("Party", EOInheritance.VERTICAL).withoutTable();
                    e.attribute("born", LocalDate.class);
                })
                .entity("Clerk", e -> {
                    e.inherits("Person", EOInheritance.VERTICAL).inheritedColumn("id", "party_id");
                    e.attribute("pay", BigDecimal.class).precision(8, 2);
                    e.attribute("grade", Integer.class);
                    e.toOne("club", "Club");
                })
                .entity(
                        "Chief",
                        e -> e.inherits("Clerk", EOInheritance.SINGLE_TABLE).restrictedTo("grade = 9"))
                .entity("Guest", e -> {
                    e.inherits("Person", EOInheritance.HORIZONTAL).inheritedColumn("name", "alias");
                    e.attribute("visits", Long.class);
                })
                .entity("Letter", e -> {
                    e.primaryKey("id", Integer.class);
                    e.toOne("party", "Party").required();
                });
    }
}

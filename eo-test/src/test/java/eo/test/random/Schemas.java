package eo.test.random;

import static eo.control.EODeleteRule.CASCADE;
import static eo.control.EODeleteRule.DENY;
import static eo.control.EODeleteRule.NO_ACTION;
import static eo.control.EODeleteRule.NULLIFY;
import static eo.test.random.oracle.Link.Trait.BY_CODE;
import static eo.test.random.oracle.Link.Trait.IN_KEY;
import static eo.test.random.oracle.Link.Trait.ONE_TO_ONE;
import static eo.test.random.oracle.Link.Trait.OWNED_BY_TARGET;
import static eo.test.random.oracle.Link.Trait.OWNS_TARGET;
import static eo.test.random.oracle.Link.Trait.REQUIRED;
import static eo.test.random.oracle.Schema.Shape.CODED;
import static eo.test.random.oracle.Schema.Shape.GENERATED_KEY;
import static eo.test.random.oracle.Schema.Shape.HIERARCHY;
import static eo.test.random.oracle.Schema.Shape.OWNER_IN_KEY;
import static eo.test.random.oracle.Schema.Shape.PLAIN;
import static eo.test.random.oracle.Schema.Shape.TENANT_IN_KEY;
import static eo.test.random.oracle.Schema.Shape.TENANT_IN_LINKS;
import static java.util.Map.entry;

import eo.control.EODeleteRule;
import eo.test.random.oracle.Join;
import eo.test.random.oracle.Join.Order;
import eo.test.random.oracle.Link;
import eo.test.random.oracle.Schema;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The data models. They are small, so that a few steps are enough to cross two features. */
public final class Schemas {
    private Schemas() {}

    /** Each model, with and without versions. */
    public static List<Schema> all() {
        return Stream.of(false, true)
                .flatMap(versioned -> Stream.of(
                        library(versioned),
                        rules(versioned),
                        owningLists(versioned),
                        owningLinks(versioned),
                        orderedLists(versioned),
                        tenants(versioned),
                        keyedMembers(versioned),
                        inheritance(versioned),
                        codes(versioned)))
                .toList();
    }

    private static Schema library(boolean versioned) {
        return new Schema(
                "library",
                versioned,
                List.of(entry("Author", GENERATED_KEY), entry("Book", PLAIN), entry("Tag", PLAIN)),
                List.of(link("Book.author", NULLIFY, "Author.books", NULLIFY)),
                List.of(new Join("Book", "tags", "Tag", "books", Order.NONE)));
    }

    private static Schema rules(boolean versioned) {
        return new Schema(
                "rules",
                versioned,
                List.of(entry("Firm", PLAIN), entry("Team", PLAIN), entry("Clerk", GENERATED_KEY)),
                List.of(
                        link("Team.firm", NULLIFY, "Firm.teams", CASCADE, REQUIRED),
                        link("Clerk.team", NULLIFY, "Team.clerks", DENY),
                        link("Clerk.firm", NULLIFY, "Firm.clerks", NO_ACTION),
                        link("Clerk.boss", NULLIFY, "Clerk.staff", CASCADE),
                        link("Team.chief", CASCADE, "Clerk.led", NULLIFY),
                        link("Firm.founder", DENY, "Clerk", NO_ACTION)),
                List.of());
    }

    private static Schema owningLists(boolean versioned) {
        return new Schema(
                "owningLists",
                versioned,
                List.of(entry("Cart", PLAIN), entry("Sale", PLAIN), entry("Item", PLAIN), entry("Note", PLAIN)),
                List.of(
                        link("Item.cart", NULLIFY, "Cart.items", CASCADE, OWNED_BY_TARGET),
                        link("Item.sale", NULLIFY, "Sale.items", CASCADE, OWNED_BY_TARGET),
                        link("Item.refund", NULLIFY, "Sale.refunds", NULLIFY, OWNED_BY_TARGET),
                        link("Note.item", NULLIFY, "Item.notes", CASCADE, OWNED_BY_TARGET, REQUIRED),
                        link("Note.cart", NULLIFY, "Cart.notes", CASCADE, OWNED_BY_TARGET)),
                List.of());
    }

    private static Schema owningLinks(boolean versioned) {
        return new Schema(
                "owningLinks",
                versioned,
                List.of(entry("Place", PLAIN), entry("Guest", PLAIN), entry("Card", PLAIN)),
                List.of(
                        link("Guest.home", CASCADE, "Place.dwellers", NULLIFY, OWNS_TARGET),
                        link("Guest.office", CASCADE, "Place", NO_ACTION, OWNS_TARGET),
                        link("Guest.card", CASCADE, "Card.guest", NULLIFY, OWNS_TARGET, ONE_TO_ONE),
                        link("Card.place", NULLIFY, "Place.card", CASCADE, OWNED_BY_TARGET, ONE_TO_ONE)),
                List.of());
    }

    private static Schema orderedLists(boolean versioned) {
        return new Schema(
                "orderedLists",
                versioned,
                List.of(entry("Mix", PLAIN), entry("Song", PLAIN)),
                List.of(link("Song.mix", NULLIFY, "Mix.originals", CASCADE, OWNED_BY_TARGET)),
                List.of(
                        new Join("Mix", "songs", "Song", "mixes", Order.POSITIONS),
                        new Join("Mix", "picks", "Song", null, Order.UNIQUE_POSITIONS)));
    }

    private static Schema tenants(boolean versioned) {
        return new Schema(
                "tenants",
                versioned,
                List.of(entry("Team", TENANT_IN_KEY), entry("Job", TENANT_IN_KEY), entry("Ticket", TENANT_IN_LINKS)),
                List.of(
                        link("Job.team", NULLIFY, "Team.jobs", NULLIFY),
                        link("Ticket.team", NULLIFY, "Team.tickets", NULLIFY),
                        link("Ticket.job", NULLIFY, "Job.tickets", CASCADE, OWNED_BY_TARGET)),
                List.of());
    }

    private static Schema keyedMembers(boolean versioned) {
        return new Schema(
                "keyedMembers",
                versioned,
                List.of(entry("Sale", PLAIN), entry("Box", PLAIN), entry("Part", OWNER_IN_KEY)),
                List.of(
                        link("Part.sale", NULLIFY, "Sale.parts", CASCADE, OWNED_BY_TARGET, REQUIRED, IN_KEY),
                        link("Part.box", NULLIFY, "Box.parts", CASCADE, OWNED_BY_TARGET),
                        link("Box.sale", NULLIFY, "Sale.boxes", NULLIFY)),
                List.of());
    }

    private static Schema inheritance(boolean versioned) {
        return new Schema(
                "inheritance",
                versioned,
                List.of(entry("Home", PLAIN), entry("Pet", HIERARCHY)),
                List.of(
                        link("Pet.home", NULLIFY, "Home.pets", CASCADE, OWNED_BY_TARGET),
                        link("Pet.mother", NULLIFY, "Pet.young", NULLIFY),
                        link("Home.mascot", NULLIFY, "Pet.mascotOf", NULLIFY, ONE_TO_ONE)),
                List.of(new Join("Home", "visitors", "Pet", "visits", Order.NONE)));
    }

    private static Schema codes(boolean versioned) {
        return new Schema(
                "codes",
                versioned,
                List.of(entry("Land", CODED), entry("Town", CODED), entry("Road", PLAIN)),
                List.of(
                        link("Town.land", NULLIFY, "Land.towns", CASCADE, BY_CODE, OWNED_BY_TARGET),
                        link("Town.twin", NULLIFY, "Town.twins", NULLIFY, BY_CODE),
                        link("Road.town", NULLIFY, "Town.roads", NULLIFY, BY_CODE)),
                List.of());
    }

    /** Each end is an entity, a dot and a relationship, followed by its delete rule. The second may be only an entity. */
    private static Link link(
            String toOne, EODeleteRule toOneRule, String mirror, EODeleteRule mirrorRule, Link.Trait... traits) {
        String[] from = toOne.split("\\.", -1);
        String[] to = mirror.split("\\.", -1);
        return new Link(from[0], from[1], to[0], to.length > 1 ? to[1] : null, toOneRule, mirrorRule, Set.of(traits));
    }
}

package eo.test.random.oracle;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The rows that hold the order of a list. An object that such a row does not name may stand anywhere. */
public final class Orders {
    private static final String MEMBERS = "members";

    /** Makes two rows differ when the positions do, since that is what a save checks. */
    private static final String PLACES = "places";

    private Orders() {}

    public static Row stored(Map<Ref, Integer> places) {
        List<Ref> untied = places.keySet().stream()
                .filter(member -> Collections.frequency(places.values(), places.get(member)) == 1)
                .sorted(Comparator.comparing(places::get))
                .toList();
        return Row.EMPTY.with(MEMBERS, untied).with(PLACES, new TreeMap<>(places));
    }

    static Row edited(List<Ref> members) {
        return Row.EMPTY.with(MEMBERS, List.copyOf(members)).with(PLACES, new Object());
    }

    public static List<Ref> members(Row order) {
        return order.get(MEMBERS) instanceof List<?> members
                ? members.stream().map(Ref.class::cast).toList()
                : List.of();
    }

    /** The order that a context must show or store. It names nobody once another context has touched the list. */
    public static List<Ref> known(View view, Ref order) {
        Join join = view.schema.joinOf(order);
        boolean stale = view.isStale(order)
                || Schema.objectsOf(join.right()).stream()
                        .anyMatch(member -> view.isStale(join.link(order.id(), member.id())));
        return stale ? List.of() : members(view.truth(order));
    }

    public static void append(View view, Ref order, Ref member) {
        List<Ref> members = new ArrayList<>(known(view, order));
        members.remove(member);
        members.add(member);
        arrange(view, order, members);
    }

    public static void arrange(View view, Ref order, List<Ref> members) {
        view.put(order, view.editOf(order, view.truth(order)).with(edited(members)));
    }

    public static void check(Ref order, List<Ref> expected, Predicate<Ref> isMember, List<Ref> actual) {
        List<Ref> wanted = expected.stream().filter(isMember).toList();
        Mismatch.check(
                wanted.equals(actual.stream().filter(wanted::contains).toList()),
                "%s is %s, and should have %s",
                order,
                actual,
                wanted);
    }
}

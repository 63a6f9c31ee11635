package eo.test.random.oracle;

import eo.control.EODeleteRule;
import eo.test.random.oracle.Link.Trait;
import eo.test.random.oracle.Merging.Fate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/** Carries out ownership and the delete rules on a whole graph, and finds what makes the result invalid. */
public final class Rules {
    /** A link that one object has to another. */
    private record Edge(Ref from, Link link, Ref to) {
        Ref owned() {
            return link.owned(from, to);
        }

        Ref owner() {
            return link.is(Trait.OWNS_TARGET) ? from : to;
        }
    }

    public final Map<Ref, Row> rows = new HashMap<>();

    /** Why the graph cannot be saved, or null if it can. */
    public String problem;

    private final Schema schema;
    private final Set<Ref> deleted = new HashSet<>();
    private final List<Edge> edges = new ArrayList<>();
    private final Releases releases;
    private final Predicate<Ref> stays;

    /**
     * Works out the result of saving some rows into a view's source.
     *
     * @param stays decides for the objects that may be deleted or not
     */
    public Rules(View view, Map<Ref, Fate> fates, Releases releases, Predicate<Ref> stays) {
        this.schema = view.schema;
        this.releases = releases;
        this.stays = stays;
        schema.refs.forEach(ref -> rows.put(ref, view.source.truth(ref)));
        fates.forEach((ref, fate) -> {
            rows.put(ref, fate.row());
            if (fate.deleted()) {
                deleted.add(ref);
            }
        });
        for (Link link : schema.links) {
            for (Ref from : Schema.objectsOf(link.source())) {
                if (rows.get(from).get(link.name()) instanceof Ref to) {
                    edges.add(new Edge(from, link, to));
                }
            }
        }
        boolean spreading = true;
        while (spreading) {
            spreading = deleted.addAll(schema.objects.stream()
                    .filter(ref -> isLive(ref) && (isCascadedTo(ref) || isOrphan(ref)))
                    .toList());
        }
        edges.forEach(this::unlink);
        schema.refs.stream().filter(ref -> ref.type() == Ref.Type.LINK).forEach(this::dropDeadLink);
        deleted.forEach(ref -> rows.put(ref, Row.ABSENT));
        schema.objects.stream().filter(this::isLive).forEach(this::validate);
    }

    private boolean isLive(Ref ref) {
        return rows.get(ref).exists() && !deleted.contains(ref);
    }

    private boolean isCascadedTo(Ref ref) {
        for (Edge edge : edges) {
            boolean fromSource = edge.to().equals(ref)
                    && deleted.contains(edge.from())
                    && edge.link().onSourceDelete() == EODeleteRule.CASCADE;
            boolean fromTarget = edge.from().equals(ref)
                    && deleted.contains(edge.to())
                    && edge.link().onTargetDelete() == EODeleteRule.CASCADE;
            boolean maySpare =
                    ref.equals(edge.owned()) && !(fromTarget && edge.link().is(Trait.REQUIRED));
            boolean spared =
                    maySpare && (hasOwner(ref, this::isLive) || (releases.hasUnsureOwners(ref) && stays.test(ref)));
            if ((fromSource || fromTarget) && !spared) {
                return true;
            }
        }
        return false;
    }

    private boolean isOrphan(Ref ref) {
        if (!releases.possible.contains(ref) || hasOwner(ref, this::isLive)) {
            return false;
        }
        // One that a deleted owner still has counts as nullified or as orphaned, which the rules leave open.
        boolean sure = releases.certain.contains(ref) && !hasOwner(ref, deleted::contains);
        return sure || !stays.test(ref);
    }

    private boolean hasOwner(Ref ref, Predicate<Ref> test) {
        return edges.stream().anyMatch(edge -> ref.equals(edge.owned()) && test.test(edge.owner()));
    }

    private void unlink(Edge edge) {
        Link link = edge.link();
        if (deleted.contains(edge.from()) && isLive(edge.to()) && link.onSourceDelete() == EODeleteRule.DENY) {
            problem = edge.from() + " denies its delete, as it has " + edge.to();
        } else if (isLive(edge.from()) && deleted.contains(edge.to())) {
            if (link.onTargetDelete() == EODeleteRule.NULLIFY || link.onTargetDelete() == EODeleteRule.CASCADE) {
                rows.put(edge.from(), rows.get(edge.from()).with(link.name(), null));
            }
        }
    }

    private void dropDeadLink(Ref link) {
        if (rows.get(link).equals(Join.PRESENT)) {
            Join join = schema.joinOf(link);
            if (deleted.contains(join.leftOf(link)) || deleted.contains(join.rightOf(link))) {
                rows.put(link, Row.EMPTY);
            } else if (!isLive(join.leftOf(link)) || !isLive(join.rightOf(link))) {
                problem = link + " lacks one of its ends";
            }
        }
    }

    private void validate(Ref ref) {
        Set<Integer> tenants = new TreeSet<>();
        if (schema.is(ref.name(), Schema.Shape.TENANT_IN_KEY)) {
            tenants.add(ref.tenant());
        }
        for (Link link : schema.linksOf(ref.name())) {
            Ref to = (Ref) rows.get(ref).get(link.name());
            if (to == null ? link.is(Trait.REQUIRED) : !isLive(to)) {
                problem = ref + " has no stored " + link.name();
            } else if (to != null && link.is(Trait.ONE_TO_ONE) && hasRival(ref, link, to)) {
                problem = to + " is the " + link.name() + " of two";
            } else if (to != null && schema.hasTenant(link)) {
                tenants.add(to.tenant());
            }
        }
        if (tenants.size() > 1) {
            problem = ref + " has two tenants";
        }
    }

    private boolean hasRival(Ref ref, Link link, Ref to) {
        return Schema.objectsOf(link.source()).stream()
                .anyMatch(other -> !other.equals(ref) && rows.get(other).has(link.name(), to));
    }
}

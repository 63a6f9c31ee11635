package eo.test.random;

import eo.control.EOEnterpriseObject;
import eo.control.EOException;
import eo.control.EOValidationException;
import eo.test.random.oracle.Edit;
import eo.test.random.oracle.Edit.Wish;
import eo.test.random.oracle.Join;
import eo.test.random.oracle.Link;
import eo.test.random.oracle.Many;
import eo.test.random.oracle.Mismatch;
import eo.test.random.oracle.Orders;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Row;
import eo.test.random.oracle.Schema;
import eo.test.random.oracle.View;
import java.util.ArrayList;
import java.util.ConcurrentModificationException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Edits a context and its view alike. Each edit first reads the objects that it changes, as a user would, and so the
 * oracle knows their baselines. An edit that makes no sense in the present state does nothing.
 */
final class Editing {
    private final Session session;
    private final Schema schema;
    private final View view;

    Editing(Session session) {
        this.session = session;
        this.schema = session.schema;
        this.view = session.view;
    }

    /** Takes attributes and links. Optional links to objects that are not there are left out. */
    void insert(Ref ref, Map<String, Object> values) {
        List<Link> links = schema.linksOf(ref.name()).stream()
                .filter(link -> values.get(link.name()) instanceof Ref to && session.exists(to) && mayTake(link, to))
                .toList();
        if (!session.run.isFree(ref, session)
                || schema.linksOf(ref.name()).stream()
                        .anyMatch(link -> link.is(Link.Trait.REQUIRED) && !links.contains(link))) {
            return;
        }
        session.history.record(() -> session.ec.undoGroup(() -> {
            EOEnterpriseObject object = session.hold(session.ec.createAndInsertInstance(schema.concreteEntityOf(ref)));
            session.keys.inserted(ref, object.globalID());
            schema.keyOf(ref).forEach((key, value) -> object.takeValueForKey(value, key));
            schema.constantsOf(ref).forEach((key, value) -> object.takeValueForKey(value, key));
            object.takeValueForKey(values.get("a"), "a");
            view.put(ref, Edit.of(Row.ABSENT).with(Row.EMPTY.with("a", values.get("a"))));
            for (Link link : links) {
                Ref to = (Ref) values.get(link.name());
                point(ref, link, to, false);
                object.takeValueForKey(session.object(to), link.name());
            }
        }));
    }

    void set(Ref ref, String attribute, Object value) {
        if (session.exists(ref)) {
            session.history.record(() -> change(ref, attribute, value, false));
            session.object(ref).takeValueForKey(value, attribute);
        }
    }

    /** Reads a value, saves, and replaces the value without another look. What a merge has brought is then unseen. */
    void setAcrossSave(Ref ref, String attribute, int value, boolean async) {
        Row read = session.read(ref);
        Edit edit = view.editOf(ref, read);
        if (session.parent != null
                || !read.exists()
                || edit.changed().contains(attribute)
                || edit.wishes().containsKey(attribute)) {
            return;
        }
        session.run.save(session, async);
        if (view.edits.isEmpty() && view.mayShow(ref).stream().allMatch(Row::exists)) {
            session.object(ref).takeValueForKey(value, attribute);
            Row base = session.peek(ref, false).with(attribute, read.get(attribute));
            view.of(ref).allow(base);
            session.history.record(() -> view.set(ref, base, attribute, value, Wish.LOOSE));
        }
    }

    /** Sets a to-one, or with null clears it. */
    void link(Ref ref, Link link, Ref to) {
        if (session.exists(ref)
                && (to == null || (session.exists(to) && mayTake(link, to)))
                && !isRuled(ref, link.name())) {
            if (to != null && schema.breaksKey(ref, link, to)) {
                linkAgainstKey(ref, link, to);
            } else {
                session.history.record(() -> point(ref, link, to, false));
                session.object(ref).takeValueForKey(to == null ? null : session.object(to), link.name());
            }
        }
    }

    /** This is refused at once, or else at the save. */
    private void linkAgainstKey(Ref ref, Link link, Ref to) {
        if (!link.is(Link.Trait.IN_KEY)) {
            Row shown = session.read(ref);
            EOException refused =
                    Failures.of(() -> session.object(ref).takeValueForKey(session.object(to), link.name()));
            if (refused == null) {
                session.history.record(() -> view.set(ref, shown, link.name(), to, Wish.LOOSE));
            } else if (!(refused instanceof EOValidationException)) {
                throw refused;
            }
        }
    }

    /** Sets an attribute or a to-one to what it shows. */
    void setAgain(Ref ref, String key) {
        Object value = session.read(ref).get(key);
        schema.linksOf(ref.name()).stream()
                .filter(link -> link.name().equals(key))
                .findFirst()
                .ifPresentOrElse(link -> link(ref, link, (Ref) value), () -> set(ref, key, value));
    }

    void delete(Ref ref) {
        if (session.exists(ref)) {
            markDeleted(ref);
            session.ec.deleteObject(session.object(ref));
        }
    }

    private void markDeleted(Ref ref) {
        Edit edit = view.editOf(ref, session.read(ref));
        session.history.record(() -> view.put(ref, edit.withDeleted(true)));
    }

    void undelete(Ref ref) {
        Edit edit = view.edits.get(ref);
        if (edit != null && edit.deleted() && edit.ruled().isEmpty()) {
            session.ec.insertObject(session.object(ref));
            session.history.record(() -> {
                view.put(ref, edit.withDeleted(false));
                RuleEffects.takeBack(session);
            });
        }
    }

    void add(Ref owner, Many list, Ref member, boolean looksFirst) {
        if (mayEdit(owner, list, List.of(member))) {
            boolean seenAbsent = (looksFirst || list.link() == null)
                    && !session.members(owner, list).contains(member);
            session.history.record(() -> include(owner, list, member, seenAbsent));
            session.object(owner).addObjectToBothSidesOfRelationshipWithKey(session.object(member), list.name());
            settleUndo(owner, list);
        }
    }

    void remove(Ref owner, Many list, Ref member) {
        if (mayEdit(owner, list, List.of(member))) {
            boolean seenPresent =
                    list.link() == null && session.members(owner, list).contains(member);
            session.history.record(() -> exclude(owner, list, member, seenPresent));
            session.object(owner).removeObjectFromBothSidesOfRelationshipWithKey(session.object(member), list.name());
            settleUndo(owner, list);
        }
    }

    /** A member whose key is its owner's counts as deleted in between. */
    void removeAndAdd(Ref owner, Many list) {
        List<Ref> members = session.exists(owner) ? session.members(owner, list) : List.of();
        if (members.isEmpty() || !mayEdit(owner, list, members.subList(0, 1))) {
            return;
        }
        Ref member = members.get(0);
        remove(owner, list, member);
        if (list.join() != null) {
            session.run.remade(list.row(owner, member), session);
        }
        if (session.exists(member)) {
            add(owner, list, member, false);
        } else if (view.hasVisibleEdit(member)) {
            session.history.record(() -> view.put(member, view.edits.get(member).withDeleted(false)));
            session.object(owner).addObjectToBothSidesOfRelationshipWithKey(session.object(member), list.name());
        }
    }

    /** Assigns a new list of those of the objects that exist. */
    void assign(Ref owner, Many list, List<Ref> members) {
        List<Ref> wanted = members.stream().filter(session::exists).toList();
        assign(owner, list, wanted, session.objects(wanted));
    }

    /** Assigns an owner's live list, which may be the same owner's, or part of it. */
    void assignFrom(Ref owner, Many list, Ref other, boolean allButLast) {
        if (session.exists(other)) {
            List<Ref> members = session.members(other, list);
            int size = Math.max(0, members.size() - (allButLast ? 1 : 0));
            List<?> live = liveList(other, list);
            assign(owner, list, members.subList(0, size), allButLast ? live.subList(0, size) : live);
        }
    }

    void swap(Ref one, Many list, Ref two) {
        if (session.exists(one) && session.exists(two)) {
            List<Ref> first = session.members(one, list);
            List<Ref> second = session.members(two, list);
            List<?> firstLive = liveList(one, list);
            List<?> secondLive = liveList(two, list);
            if (assign(one, list, second, secondLive)) {
                assign(two, list, first, firstLive);
            }
        }
    }

    private boolean assign(Ref owner, Many list, List<Ref> wanted, List<?> value) {
        if (!mayEdit(owner, list, wanted)) {
            return false;
        }
        List<Ref> shown = session.members(owner, list);
        if (!mayEdit(owner, list, shown)) {
            return false;
        }
        session.history.record(() -> {
            shown.stream().filter(old -> !wanted.contains(old)).forEach(old -> exclude(owner, list, old, true));
            wanted.forEach(member -> include(owner, list, member, !shown.contains(member)));
            if (Set.copyOf(shown).equals(Set.copyOf(wanted))) {
                excludeOthers(owner, list, wanted);
            }
            if (list.isOrdered()
                    && !shown.stream().filter(wanted::contains).toList().equals(wanted)) {
                Orders.arrange(view, list.join().orderOf(owner.id()), wanted);
            }
        });
        session.object(owner).takeValueForKey(value, list.name());
        settleUndo(owner, list);
        return true;
    }

    /** Deletes along a stream over the first members. */
    void deleteAlongSubList(Ref owner, Many list, int count) {
        deleteMembers(owner, list, count, false, delete -> {
            List<?> live = liveList(owner, list);
            live.subList(0, Math.min(count, live.size())).stream().forEach(delete);
        });
    }

    void deleteByIndex(Ref owner, Many list) {
        deleteMembers(owner, list, Schema.IDS, true, delete -> {
            List<?> live = liveList(owner, list);
            for (int i = 0; i < live.size(); i++) {
                delete.accept(live.get(i));
            }
        });
    }

    private void deleteMembers(Ref owner, Many list, int count, boolean mayRefuse, Consumer<Consumer<Object>> loop) {
        List<Ref> members = session.exists(owner) ? session.members(owner, list) : List.of();
        if (members.isEmpty() || !members.stream().allMatch(session::exists)) {
            return;
        }
        List<Ref> wanted = members.subList(0, Math.min(count, members.size()));
        List<Ref> reached = new ArrayList<>();
        try {
            loop.accept(member -> {
                reached.add(session.keys.refOf(member));
                markDeleted(session.keys.refOf(member));
                session.ec.deleteObject((EOEnterpriseObject) member);
            });
        } catch (ConcurrentModificationException refused) {
            Mismatch.check(mayRefuse, "a loop over a copy was refused");
            wanted = wanted.subList(0, reached.size());
        }
        // An index loop over two looks like one that stops on purpose when one is left, so it cannot be refused.
        boolean stoppedAtLast = mayRefuse && members.size() == 2 && reached.equals(members.subList(0, 1));
        Mismatch.check(reached.equals(wanted) || stoppedAtLast, "a loop over %s has deleted %s", wanted, reached);
    }

    void undo() {
        boolean expected = session.history.undo();
        Mismatch.check(session.ec.undo() == expected, "undo() should have given %s", expected);
    }

    void redo() {
        boolean expected = session.history.redo();
        Mismatch.check(session.ec.redo() == expected, "redo() should have given %s", expected);
    }

    private List<?> liveList(Ref owner, Many list) {
        return (List<?>) session.object(owner).valueForKey(list.name());
    }

    private boolean mayEdit(Ref owner, Many list, List<Ref> members) {
        return session.exists(owner)
                && members.stream()
                        .allMatch(member -> session.exists(member) && !isRuled(list.row(owner, member), list.key()))
                && (list.link() == null
                        || (mayTake(list.link(), owner)
                                && members.stream().noneMatch(member -> schema.breaksKey(member, list.link(), owner))));
    }

    /** Whether a rule has cleared the key for show. Clearing it again could mean an edit or none. */
    private boolean isRuled(Ref ref, String key) {
        return session.lineage().stream()
                .map(each -> each.view.edits.get(ref))
                .anyMatch(edit -> edit != null && edit.ruled().contains(key));
    }

    /** A one-to-one shows only one of two rivals, so then the oracle could not tell who loses it. */
    private boolean mayTake(Link link, Ref to) {
        if (!link.is(Link.Trait.ONE_TO_ONE)) {
            return true;
        }
        Many mirror = schema.mirrorOf(link);
        List<Ref> holders = Schema.objectsOf(link.source()).stream()
                .filter(candidate -> session.mayBe(true, to, mirror, candidate))
                .toList();
        return holders.isEmpty()
                || (holders.size() == 1 && session.read(holders.get(0)).has(link.name(), to));
    }

    /** The two sides of a stale many-to-many may disagree on whether an edit changed anything. */
    private void settleUndo(Ref owner, Many list) {
        if (list.join() != null
                && Schema.objectsOf(list.member()).stream()
                        .anyMatch(member -> view.isStale(list.row(owner, member))
                                || view.of(member).isStaleAnywhere())) {
            session.forgetUndo();
        }
    }

    // The rest changes only the view.

    private void include(Ref owner, Many list, Ref member, boolean seenAbsent) {
        if (list.link() != null) {
            point(member, list.link(), owner, seenAbsent);
            return;
        }
        Ref link = list.row(owner, member);
        view.set(link, seenAbsent ? Row.EMPTY : Join.PRESENT, Join.LINKED, true, wish(link, Join.LINKED, true, false));
        if (seenAbsent && list.join().order() != Join.Order.NONE) {
            Orders.append(view, list.join().orderOf(link.id()), list.join().rightOf(link));
        }
    }

    private void exclude(Ref owner, Many list, Ref member, boolean seenPresent) {
        Ref ref = list.row(owner, member);
        if (list.link() == null) {
            view.set(
                    ref,
                    seenPresent ? Join.PRESENT : Row.EMPTY,
                    Join.LINKED,
                    null,
                    wish(ref, Join.LINKED, null, false));
            return;
        }
        Row shown = session.read(member);
        if (shown.has(list.key(), owner)) {
            point(member, list.link(), null, false);
        } else {
            session.run
                    .removedFrom
                    .computeIfAbsent(member, unused -> new HashSet<>())
                    .add(owner);
            view.set(ref, shown, list.key(), shown.get(list.key()), view.wish(ref, row -> !row.has(list.key(), owner)));
        }
    }

    /** Setting a list to what it shows may also make the save check that it has no other members. */
    private void excludeOthers(Ref owner, Many list, List<Ref> members) {
        for (Ref other : Schema.objectsOf(list.member())) {
            Ref ref = list.row(owner, other);
            if (members.contains(other) || view.hasVisibleEdit(ref)) {
                continue;
            }
            Row shown = list.link() == null ? Row.EMPTY : session.read(other);
            if (shown.exists() && !shown.has(list.key(), list.value(owner))) {
                session.run
                        .removedFrom
                        .computeIfAbsent(ref, unused -> new HashSet<>())
                        .add(owner);
                view.set(ref, shown, list.key(), shown.get(list.key()), Wish.LOOSE);
            } else {
                session.run.undecidedOnce(ref, row -> row.has(list.key(), owner));
            }
        }
    }

    private void point(Ref ref, Link link, Ref to, boolean seenAbsent) {
        if (to == null && link.is(Link.Trait.IN_KEY)) {
            view.put(ref, view.editOf(ref, session.read(ref)).withDeleted(true));
            return;
        }
        if (to != null && link.is(Link.Trait.ONE_TO_ONE) && !session.read(ref).has(link.name(), to)) {
            session.members(to, schema.mirrorOf(link)).forEach(former -> change(former, link.name(), null, false));
        }
        change(ref, link.name(), to, seenAbsent);
        if (to != null && link.owned(ref, to) != null) {
            session.keys.taken(link.owned(ref, to));
        }
    }

    private void change(Ref ref, String key, Object value, boolean seenOtherwise) {
        view.set(ref, session.read(ref), key, value, wish(ref, key, value, seenOtherwise));
    }

    /** A list that has shown the truth, against its member, makes that member known to be stale. */
    private Wish wish(Ref ref, String key, Object value, boolean seenOtherwise) {
        boolean knownStale = seenOtherwise
                && !view.hasVisibleEdit(ref)
                && !view.source.truth(ref).has(key, value);
        return knownStale ? Wish.FIRM : view.wish(ref, row -> row.has(key, value));
    }
}

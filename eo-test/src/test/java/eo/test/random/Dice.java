package eo.test.random;

import eo.test.random.oracle.Link;
import eo.test.random.oracle.Many;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Schema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;

/** The random choices of one script. It favours what it chose lately, since faults need steps that meet. */
final class Dice {
    /** The objects of each entity that a script begins with. */
    static final int GIVEN = 3;

    private static final int MEMORY = 6;

    final Schema schema;

    private final Random random;
    private final List<Object> lately = new ArrayList<>();
    /** How often, in percent, a recent choice comes again. */
    private final int focus;

    private int lastValue;

    Dice(Schema schema, long seed) {
        this.schema = schema;
        // Near seeds start alike unless they are mixed.
        this.random = new Random(new Random(seed).nextLong());
        this.focus = between(55, 95);
    }

    boolean chance(int percent) {
        return random.nextInt(100) < percent;
    }

    int between(int low, int high) {
        return random.nextInt(low, high + 1);
    }

    <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Like {@link #any}, but more often than not one that was chosen lately. */
    <T> T favoured(List<T> choices) {
        List<T> warm = choices.stream().filter(lately::contains).toList();
        return remember(any(!warm.isEmpty() && chance(focus) ? warm : choices));
    }

    private <T> T remember(T choice) {
        lately.remove(choice);
        lately.add(choice);
        if (lately.size() > MEMORY) {
            lately.remove(0);
        }
        return choice;
    }

    /** Starts again without favourites. */
    void forget() {
        lately.clear();
    }

    /** A new value, so that each stored one shows which step it came from. */
    int value() {
        return ++lastValue;
    }

    Ref object() {
        return likely(schema.objects);
    }

    Ref object(String entity) {
        return likely(Schema.objectsOf(entity));
    }

    private Ref likely(List<Ref> refs) {
        return favoured(refs.stream()
                .filter(ref -> ref.id() <= GIVEN || lately.contains(ref) || chance(15))
                .toList());
    }

    /** An object that is probably not there yet. */
    Ref newObject() {
        return chance(20) ? object() : remember(Ref.object(any(schema.entities()), between(GIVEN + 1, Schema.IDS)));
    }

    List<Ref> objects(String entity) {
        List<Ref> refs = new ArrayList<>(Schema.objectsOf(entity));
        refs.removeIf(ref -> chance(40));
        Collections.shuffle(refs, random);
        return refs;
    }

    Link link() {
        return favoured(schema.links);
    }

    Many list() {
        return favoured(schema.lists);
    }

    Many longList() {
        return favoured(schema.lists.stream().filter(list -> !list.holdsOne()).toList());
    }
}

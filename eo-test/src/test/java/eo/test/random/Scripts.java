package eo.test.random;

import eo.test.random.oracle.Many;
import eo.test.random.oracle.Ref;
import eo.test.random.oracle.Schema;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Writes the script of a seed. Each leaves out some actors and kinds of step, so that the rest meet more often. */
final class Scripts {
    private Scripts() {}

    static List<Step> of(Schema schema, long seed) {
        Dice dice = new Dice(schema, seed);
        List<Step> script = new ArrayList<>();
        fillTables(dice, script);
        if (dice.chance(50)) {
            script.add(Steps.policy(dice));
        }
        List<Actor> actors = actors(dice);
        List<Steps.Kind> kinds = kinds(dice);
        // Reading everything finds faults early, but hides those that need an object or a list not to be loaded.
        boolean watchful = dice.chance(15);
        List<Step> edits = new ArrayList<>();
        Actor actor = Actor.ROOT;
        for (int left = dice.between(10, 40); left > 0; left--) {
            actor = actor.isVisitor() || dice.chance(40) ? dice.any(actors) : actor;
            Steps.Kind kind = dice.any(kinds);
            Actor by = actor.isVisitor() && !kind.forVisitors() ? Actor.ROOT : actor;
            Step step = kind.make().apply(dice);
            if (!edits.isEmpty() && dice.chance(15)) {
                // Asking for something again, or after somebody else, is how stale values come to agree with edits.
                step = dice.any(edits);
            } else if (kind.forVisitors()) {
                edits.add(step);
            }
            script.add(step.by(by));
            if (watchful && !by.isVisitor()) {
                script.addAll(List.of(Steps.LOOK.by(by), Steps.LOOK_IN_CHILD.by(by)));
            }
        }
        for (Actor each : List.of(Actor.GRANDCHILD, Actor.CHILD, Actor.SIBLING, Actor.ROOT)) {
            if (actors.contains(each)) {
                script.add(Steps.SAVE.by(each));
            }
        }
        script.addAll(List.of(Steps.LOOK, Steps.REVERT, Steps.NEW_HOLD, Steps.LOOK));
        return script;
    }

    private static void fillTables(Dice dice, List<Step> script) {
        for (Ref ref : dice.schema.objects) {
            if (ref.id() <= Dice.GIVEN) {
                script.add(Steps.insert(dice, ref).by(Actor.PEER));
                dice.forget();
            }
        }
        for (Many list : dice.schema.lists) {
            for (int i = list.join() != null ? Dice.GIVEN : 0; i > 0; i--) {
                script.add(Steps.add(dice, list).by(Actor.PEER));
                dice.forget();
            }
        }
    }

    private static List<Actor> actors(Dice dice) {
        List<Actor> actors = new ArrayList<>(List.of(Actor.ROOT, Actor.ROOT));
        if (dice.chance(55)) {
            actors.addAll(List.of(Actor.CHILD, Actor.CHILD));
            if (dice.chance(40)) {
                actors.add(Actor.GRANDCHILD);
            }
            if (dice.chance(30)) {
                actors.add(Actor.SIBLING);
            }
        }
        if (dice.chance(60)) {
            actors.addAll(Collections.nCopies(2, dice.chance(80) ? Actor.PEER : Actor.STRANGER));
        }
        return actors;
    }

    /** Each kind as often as its weight. */
    private static List<Steps.Kind> kinds(Dice dice) {
        List<Steps.Kind> kinds = new ArrayList<>();
        for (Steps.Kind kind : Steps.KINDS) {
            if (dice.chance(40 + 6 * kind.weight())) {
                kinds.addAll(Collections.nCopies(kind.weight(), kind));
            }
        }
        return kinds;
    }
}

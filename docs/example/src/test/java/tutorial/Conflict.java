package tutorial;

import eo.access.*;
import eo.control.*;

public class Conflict {
    public static void main(String[] args) {
        try (EOStack stack = Shop.open()) {
            EOEditingContext mine = stack.newEditingContext();
            EOEditingContext theirs = stack.newEditingContext();

            mine.withLock(() -> firstTrack(mine).play()); // from 0 to 1, not saved yet
            theirs.withLock(() -> {
                firstTrack(theirs).play(); // from 0 to 1 as well
                theirs.saveChanges();
            });

            mine.withLock(() -> {
                try {
                    mine.saveChanges();
                } catch (EOOptimisticLockException conflict) {
                    System.out.println(conflict.getMessage());
                    mine.revert();
                    firstTrack(mine).play(); // from 1 to 2
                    mine.saveChanges();
                }
                System.out.println("Plays: " + firstTrack(mine).plays());
            });
        }
    }

    static Track firstTrack(EOEditingContext ec) {
        return Track.fetchByKey(ec, 1).orElseThrow();
    }
}

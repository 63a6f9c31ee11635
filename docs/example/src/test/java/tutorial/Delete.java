package tutorial;

import eo.access.*;
import eo.control.*;

public class Delete {
    public static void main(String[] args) {
        EOFetchSpecification<Track> allTracks = EOFetchSpecification.of(Track.class);

        try (EOStack stack = Shop.open()) {
            EOEditingContext ec = stack.newEditingContext();
            ec.withLock(() -> {
                System.out.println("Tracks before: " + ec.countWithFetchSpecification(allTracks));
                ec.objectWithPrimaryKeyValue("Album", 2).ifPresent(ec::deleteObject);
                ec.saveChanges();
                System.out.println("Tracks after: " + ec.countWithFetchSpecification(allTracks));
            });
        }
    }
}

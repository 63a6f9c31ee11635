package tutorial;

import eo.access.*;
import eo.control.*;

public class Delete {
    public static void main(String[] args) {

        try (EOStack stack = Shop.open()) {
            EOEditingContext ec = stack.newEditingContext();
            ec.withLock(() -> {
                System.out.println("Tracks before: " + Track.count(ec));
                Album.fetchByKey(ec, 2).ifPresent(ec::deleteObject);
                ec.saveChanges();
                System.out.println("Tracks after: " + Track.count(ec));
            });
        }
    }
}

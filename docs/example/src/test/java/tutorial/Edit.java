package tutorial;

import eo.access.*;
import eo.control.*;

public class Edit {
    public static void main(String[] args) {
        try (EOStack stack = Shop.open()) {
            EOEditingContext ec = stack.newEditingContext();
            ec.withLock(() -> {
                Track track = Track.fetchByKey(ec, 1).orElseThrow();
                track.setName("Committed");
                System.out.println("To update: " + ec.updatedObjects());
                ec.saveChanges();

                track.setName(null);
                try {
                    ec.saveChanges();
                } catch (EOValidationException refused) {
                    System.out.println(refused.getMessage());
                    ec.revert();
                }
                System.out.println("The name is " + track.name());
            });
        }
    }
}

package manual.readme;

// @start main
import eo.access.*;
import eo.control.*;

public class Main {
    public static void main(String[] args) {
        EOModel model = EOModel.builder("Shop")
                .entity("Track", e -> {
                    e.primaryKey("id", Long.class);
                    e.attribute("name", String.class).required();
                })
                .build();

        try (EOStack stack = EOStack.builder().model(model).build()) { // on H2, in memory
            stack.createSchema();
            EOEditingContext ec = stack.newEditingContext();
            ec.lock();
            try {
                EOEnterpriseObject track = ec.createAndInsertInstance("Track");
                track.takeValueForKey("Roll Me Back", "name");
                ec.saveChanges();
                System.out.println("Saved " + track);
            } finally {
                ec.unlock();
            }
        }
    }
}
// @end

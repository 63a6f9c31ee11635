package tutorial;

import eo.access.*;
import eo.control.*;

public class Insert {
    public static void main(String[] args) {
        try (EOStack stack = Shop.open()) {
            EOEditingContext ec = stack.newEditingContext();
            ec.lock();
            try {
                addAlbum(ec, "Phantoms", "Uncommitted", "Roll Me Back");
                addAlbum(ec, "Hold and Wait", "Your Turn", "Starving");
                System.out.println("New objects: " + ec.insertedObjects().size());
                ec.saveChanges();
                System.out.println("Unsaved changes: " + ec.hasChanges());
            } finally {
                ec.unlock();
            }
        }
    }

    static void addAlbum(EOEditingContext ec, String title, String... trackNames) {
        Album album = Album.create(ec, title);
        for (String name : trackNames) {
            Track.create(ec, name, 0).setAlbum(album);
        }
        System.out.println(title + " has " + album.valueForKeyPath("tracks.name"));
    }
}

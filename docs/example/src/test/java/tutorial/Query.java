package tutorial;

import eo.access.*;
import eo.control.*;

public class Query {
    public static void main(String[] args) {
        EOFetchSpecification<Track> onPhantoms =
                Track.where(Track.ALBUM.dot(Album.TITLE).eq("Phantoms")).orderBy(Track.NAME.ascending());

        try (EOStack stack = Shop.open()) {
            EOEditingContext ec = stack.newEditingContext();
            ec.withLock(() -> {
                for (Track track : ec.objectsWithFetchSpecification(onPhantoms)) {
                    String title = track.album().title();
                    System.out.println(track + " is " + track.name() + ", on " + title);
                }
            });
        }
    }
}

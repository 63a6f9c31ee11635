package tutorial;

import eo.control.*;

public class Track extends EOGenericRecord {
    public static final EOKey<Track, String> NAME = EOKey.of("name");
    public static final EOKey<Track, Integer> PLAYS = EOKey.of("plays");

    @Override
    public void awakeFromInsertion(EOEditingContext ec) {
        takeValueForKey(0, PLAYS); // the default for a new track
    }

    public String name() {
        return valueForKey(NAME);
    }

    public void setName(String name) {
        takeValueForKey(name, NAME);
    }

    public int plays() {
        return valueForKey(PLAYS);
    }

    public void play() {
        takeValueForKey(plays() + 1, PLAYS);
    }
}

package manual;

import eo.control.EOGenericRecord;
import eo.control.EOKey;
import eo.control.EOToManyKey;
import java.util.List;

// @start class
public class Album extends EOGenericRecord {
    public static final EOKey<Album, String> TITLE = EOKey.of("title");
    public static final EOToManyKey<Album, Track> TRACKS = EOToManyKey.of("tracks");

    public String title() {
        return valueForKey(TITLE);
    }

    public void setTitle(String title) {
        takeValueForKey(title, TITLE);
    }

    public List<Track> tracks() {
        return valueForKey(TRACKS);
    }
}
// @end

package manual;

import eo.control.EOGenericRecord;
import eo.control.EOKey;
import eo.control.EOToManyKey;
import java.util.List;

// @start class
class Album extends EOGenericRecord {
    static final EOKey<Album, String> TITLE = EOKey.of("title");
    static final EOToManyKey<Album, Track> TRACKS = EOToManyKey.of("tracks");

    String title() {
        return valueForKey(TITLE);
    }

    void setTitle(String title) {
        takeValueForKey(title, TITLE);
    }

    List<Track> tracks() {
        return valueForKey(TRACKS);
    }
}
// @end

package manual;

import eo.control.EOEditingContext;
import eo.control.EOGenericRecord;
import eo.control.EOKey;
import eo.control.EOValidationException;
import java.math.BigDecimal;

class Track extends EOGenericRecord {
    // @start keys
    static final EOKey<Track, String> NAME = EOKey.of("name");
    static final EOKey<Track, BigDecimal> UNIT_PRICE = EOKey.of("unitPrice");
    static final EOKey<Track, Album> ALBUM = EOKey.of("album");
    // @end
    static final EOKey<Track, Integer> PLAYS = EOKey.of("plays");

    // @start hooks
    @Override
    public void awakeFromInsertion(EOEditingContext ec) {
        setPlays(0);
    }

    @Override
    public void validateForSave() {
        if (unitPrice() != null && unitPrice().signum() < 0) {
            throw new EOValidationException(this, "unitPrice", "cannot be negative");
        }
    }
    // @end

    String name() {
        return valueForKey(NAME);
    }

    void setName(String name) {
        takeValueForKey(name, NAME);
    }

    BigDecimal unitPrice() {
        return valueForKey(UNIT_PRICE);
    }

    void setUnitPrice(BigDecimal price) {
        takeValueForKey(price, UNIT_PRICE);
    }

    int plays() {
        return valueForKey(PLAYS);
    }

    void setPlays(int plays) {
        takeValueForKey(plays, PLAYS);
    }

    Album album() {
        return valueForKey(ALBUM);
    }

    void setAlbum(Album album) {
        takeValueForKey(album, ALBUM);
    }
}

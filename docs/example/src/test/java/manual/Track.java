package manual;

import eo.control.EOEditingContext;
import eo.control.EOGenericRecord;
import eo.control.EOKey;
import eo.control.EOValidationException;
import java.math.BigDecimal;

public class Track extends EOGenericRecord {
    // @start keys
    public static final EOKey<Track, String> NAME = EOKey.of("name");
    public static final EOKey<Track, BigDecimal> UNIT_PRICE = EOKey.of("unitPrice");
    public static final EOKey<Track, Album> ALBUM = EOKey.of("album");
    // @end
    public static final EOKey<Track, Integer> PLAYS = EOKey.of("plays");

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

    public String name() {
        return valueForKey(NAME);
    }

    public void setName(String name) {
        takeValueForKey(name, NAME);
    }

    public BigDecimal unitPrice() {
        return valueForKey(UNIT_PRICE);
    }

    public void setUnitPrice(BigDecimal price) {
        takeValueForKey(price, UNIT_PRICE);
    }

    public int plays() {
        return valueForKey(PLAYS);
    }

    public void setPlays(int plays) {
        takeValueForKey(plays, PLAYS);
    }

    public Album album() {
        return valueForKey(ALBUM);
    }

    public void setAlbum(Album album) {
        takeValueForKey(album, ALBUM);
    }
}

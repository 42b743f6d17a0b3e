package io.beamsstream.survey;

import io.beamsstream.Internal;
import java.util.Locale;

/** Why an object has no detection. Each one's bit is stored, so a new one needs a new bit. */
public enum Lack {
    /** None, or only a photometric one whose error is too large. */
    REDSHIFT(0),
    /** Needed to bring a heliocentric redshift to the CMB frame. */
    POSITION(1),
    CLASSIFICATION(2),
    DUST(3),
    PHOTOMETRY(4),
    BANDPASS(5),
    FIT(6),
    QUALITY(7),
    /** A classification whose alert, which names the object, has not come. */
    ALERT(8),

    /** The join by position has yet to say what is around it. */
    @Internal
    MATCH(9),

    /** Another survey's object stands for the same supernova. */
    @Internal
    DUPLICATE(10);

    @Internal
    public final int bit;

    Lack(int position) {
        bit = 1 << position;
    }

    public boolean isIn(int lacks) {
        return (lacks & bit) != 0;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}

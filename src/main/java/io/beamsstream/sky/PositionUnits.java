package io.beamsstream.sky;

import io.beamsstream.Internal;
import java.util.function.Consumer;

/** Notices a table whose positions are all possible, but were probably not meant as degrees. */
@Internal
public final class PositionUnits {
    /** Fewer could lie anywhere. */
    private static final int FEWEST = 3;

    /** In degrees. One small field may well lie below a right ascension of 24. */
    private static final double WIDEST_FIELD = 0.5;

    private long count;
    private double greatestRa;
    private double leastDec = 90;
    private double greatestDec = -90;

    public void add(Position position) {
        count++;
        greatestRa = Math.max(greatestRa, position.ra());
        leastDec = Math.min(leastDec, position.dec());
        greatestDec = Math.max(greatestDec, position.dec());
    }

    public void warn(String table, Consumer<String> warnings) {
        if (count < FEWEST) {
            return;
        }
        if (greatestRa <= 2 * Math.PI && Math.max(-leastDec, greatestDec) <= Math.PI / 2) {
            warnings.accept(
                    table + ": the positions look like radians, because no ra is above 2π and no dec beyond π/2."
                            + " They are read as degrees");
        } else if (greatestRa <= 24 && greatestDec - leastDec > WIDEST_FIELD) {
            warnings.accept(table
                    + ": the right ascensions look like hours, because none is above 24. They are read as degrees");
        }
    }
}

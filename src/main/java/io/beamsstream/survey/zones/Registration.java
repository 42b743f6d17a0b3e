package io.beamsstream.survey.zones;

import io.beamsstream.Internal;
import io.beamsstream.sky.Position;
import io.beamsstream.sky.Zones;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an object tells each zone that it reaches into. The components' names are part of the stored format.
 *
 * @param reach in arcseconds
 * @param claim null unless it has a measurement, and so may be another survey's supernova
 */
@Internal
public record Registration(
        double ra, double dec, double reach, @Nullable Claim claim) {
    /** What decides whether two objects are one supernova, and which of them stands for it. */
    @Internal
    public record Claim(String object, double peakMjd, double distanceError) {
        private static final double SAME_PEAK_DAYS = 20;

        /** The smaller error wins, and between equal ones the key that sorts first. */
        public boolean displaces(Claim other) {
            return Math.abs(peakMjd - other.peakMjd) <= SAME_PEAK_DAYS
                    && Comparator.comparingDouble(Claim::distanceError)
                                    .thenComparing(Claim::object)
                                    .compare(this, other)
                            < 0;
        }
    }

    public Position position() {
        return new Position(ra, dec);
    }

    public List<Integer> zones() {
        return Zones.around(position(), reach);
    }

    /** One for each of its zones. */
    public List<String> keysFor(String object) {
        return zones().stream()
                .map(zone -> ZoneKey.of(zone, ZoneKey.Kind.OBJECT, position(), object))
                .toList();
    }
}

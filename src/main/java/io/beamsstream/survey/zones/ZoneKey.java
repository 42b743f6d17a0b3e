package io.beamsstream.survey.zones;

import io.beamsstream.Internal;
import io.beamsstream.sky.Position;
import io.beamsstream.sky.Zones;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.streams.KeyValue;

/** The keys of what a zone holds. They sort by zone, kind and right ascension, so that a box on the sky is a range of keys. */
@Internal
public final class ZoneKey {
    /** Its letter is part of the stored format. */
    @Internal
    public enum Kind {
        GALAXY('g'),
        OBJECT('o'),

        /** An observation that has a position and no id. */
        ROW('r');

        private final char letter;

        Kind(char letter) {
            this.letter = letter;
        }
    }

    private static final int ZONE_DIGITS = 4;
    private static final int RA_DIGITS = 9;
    private static final double STEPS_PER_DEGREE = 1e6;

    private ZoneKey() {}

    public static String of(int zone, Kind kind, Position position, String name) {
        return prefix(zone, kind, position.ra()) + "/" + name;
    }

    /** The first key and the last of each range in which something of that kind may be within a circle. */
    static List<KeyValue<String, String>> ranges(int zone, Kind kind, Position centre, double arcseconds) {
        return Zones.rangesAround(centre, arcseconds).stream()
                // A zero sorts after the slash.
                .map(range ->
                        KeyValue.pair(prefix(zone, kind, range.least()), prefix(zone, kind, range.greatest()) + "0"))
                .toList();
    }

    static boolean isOne(String key) {
        return key.matches("(?s)\\d{4}[gor]\\d{9}/.+");
    }

    static int zoneOf(String key) {
        return Integer.parseInt(key, 0, ZONE_DIGITS, 10);
    }

    static Kind kindOf(String key) {
        return Stream.of(Kind.values())
                .filter(kind -> kind.letter == key.charAt(ZONE_DIGITS))
                .findFirst()
                .orElseThrow();
    }

    static String nameOf(String key) {
        return key.substring(ZONE_DIGITS + RA_DIGITS + 2);
    }

    private static String prefix(int zone, Kind kind, double ra) {
        return padded(zone, ZONE_DIGITS) + kind.letter + padded((int) (ra * STEPS_PER_DEGREE), RA_DIGITS);
    }

    private static String padded(int number, int digits) {
        String text = Integer.toString(number);
        return "0".repeat(digits - text.length()) + text;
    }
}

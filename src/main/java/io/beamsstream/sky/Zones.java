package io.beamsstream.sky;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.Field;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cuts the sky into strips of declination, within which neighbours are found by a range of right ascension (Gray, Nieto-Santisteban
 * and Szalay 2007). Stored keys hold a zone's number, so the height cannot change.
 */
@Internal
public final class Zones {
    private static final int PER_DEGREE = 10;

    public static final int COUNT = 180 * PER_DEGREE;

    /** In degrees. It covers rounding at the edge of a circle. */
    private static final double MARGIN = 1e-6;

    private Zones() {}

    public static int of(Position position) {
        return at(position.dec());
    }

    /** Those that a circle touches. */
    public static List<Integer> around(Position centre, double arcseconds) {
        double radius = degrees(arcseconds);
        return IntStream.rangeClosed(at(centre.dec() - radius), at(centre.dec() + radius))
                .boxed()
                .toList();
    }

    /** The right ascensions that a circle covers: two ranges if it crosses zero, and all of them if it holds a pole. */
    public static List<Field.Range> rangesAround(Position centre, double arcseconds) {
        double radius = degrees(arcseconds);
        if (Math.abs(centre.dec()) + radius >= 90) {
            return List.of(new Field.Range(0, 360));
        }
        double reach =
                Math.toDegrees(Math.asin(Math.sin(Math.toRadians(radius)) / Math.cos(Math.toRadians(centre.dec()))));
        double least = centre.ra() - reach;
        double greatest = centre.ra() + reach;
        return least < 0 || greatest >= 360
                ? List.of(new Field.Range(0, greatest % 360), new Field.Range((least + 360) % 360, 360))
                : List.of(new Field.Range(least, greatest));
    }

    private static double degrees(double arcseconds) {
        return arcseconds / Position.ARCSECONDS_PER_DEGREE + MARGIN;
    }

    private static int at(double dec) {
        return (int) Math.max(0, Math.min(COUNT - 1, (dec + 90) * PER_DEGREE));
    }
}

package io.beamsstream.sky;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Sentinels;
import io.beamsstream.catalog.rows.NumberCells;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A point on the sky, in degrees and J2000. Its right ascension is from 0 to below 360. */
@Internal
public record Position(double ra, double dec) {
    public static final double ARCSECONDS_PER_DEGREE = 3600;

    /** The Galaxy's north pole, and the Galactic longitude of the celestial one (Hipparcos, volume 1, section 1.5.3). */
    private static final Position GALACTIC_POLE = new Position(192.85948, 27.12825);

    private static final double LONGITUDE_OF_POLE = 122.93192;

    private static final Pattern SEXAGESIMAL =
            Pattern.compile("([-+\u2212]?)(\\d{1,2})[: hd]([0-5]?\\d)[: m]((?:[0-5]?\\d|60)(?:\\.\\d*)?)s?");

    public Position {
        if (!(Field.RA.range().contains(ra) && Field.DEC.range().contains(dec))) {
            throw new IllegalArgumentException(
                    "ra = %s and dec = %s are no position: in degrees, ra is within ±360 and dec within ±90"
                            .formatted(ra, dec));
        }
        ra = wrapped(ra);
    }

    /** From cells in degrees, or in hours and degrees with minutes and seconds. Null if both say "not known", or one is empty. */
    public static @Nullable Position parse(String ra, String dec) {
        if (NumberCells.isEmpty(ra) || NumberCells.isEmpty(dec)) {
            return null;
        }
        double longitude = angle(Field.RA, ra, 15);
        double latitude = angle(Field.DEC, dec, 1);
        return Sentinels.isSentinel(longitude) && Sentinels.isSentinel(latitude)
                ? null
                : new Position(longitude, latitude);
    }

    /** By the haversine formula, which keeps its precision at small angles. */
    public double arcsecondsTo(Position other) {
        double north = Math.sin(Math.toRadians(other.dec - dec) / 2);
        double east = Math.sin(Math.toRadians(other.ra - ra) / 2);
        double haversine =
                north * north + Math.cos(Math.toRadians(dec)) * Math.cos(Math.toRadians(other.dec)) * east * east;
        return ARCSECONDS_PER_DEGREE * Math.toDegrees(2 * Math.asin(Math.min(1, Math.sqrt(haversine))));
    }

    /** In degrees east of north. */
    public double angleTo(Position other) {
        double here = Math.toRadians(dec);
        double there = Math.toRadians(other.dec);
        double east = Math.toRadians(other.ra - ra);
        return Math.toDegrees(Math.atan2(
                Math.cos(there) * Math.sin(east),
                Math.cos(here) * Math.sin(there) - Math.sin(here) * Math.cos(there) * Math.cos(east)));
    }

    /** The point so far away, in a direction that is given in degrees east of north. */
    public Position moved(double arcseconds, double angle) {
        double step = Math.toRadians(arcseconds / ARCSECONDS_PER_DEGREE);
        double here = Math.toRadians(dec);
        double north = Math.sin(step) * Math.cos(Math.toRadians(angle));
        double outward = Math.cos(step) * Math.cos(here) - north * Math.sin(here);
        double east = Math.sin(step) * Math.sin(Math.toRadians(angle));
        double up = Math.cos(step) * Math.sin(here) + north * Math.cos(here);
        return new Position(
                wrapped(ra + Math.toDegrees(Math.atan2(east, outward))),
                Math.toDegrees(Math.atan2(up, Math.hypot(east, outward))));
    }

    /** Galactic longitude and latitude, in the places of ra and dec. */
    public Position galactic() {
        return new Position(
                wrapped(LONGITUDE_OF_POLE - GALACTIC_POLE.angleTo(this)),
                Field.DEC.range().limit(90 - GALACTIC_POLE.arcsecondsTo(this) / ARCSECONDS_PER_DEGREE));
    }

    private static double wrapped(double longitude) {
        return longitude >= 0 && longitude < 360 ? longitude + 0.0 : (longitude % 360 + 360) % 360;
    }

    private static double angle(Field field, String cell, int degreesPerUnit) {
        double degrees = NumberCells.parse(cell);
        if (!Double.isNaN(degrees)) {
            return degrees;
        }
        Matcher parts = SEXAGESIMAL.matcher(cell);
        if (!parts.matches()) {
            throw new IllegalArgumentException(field + " is " + UserText.quote(cell) + ", which is no angle");
        }
        double size = Integer.parseInt(parts.group(2))
                + Integer.parseInt(parts.group(3)) / 60.0
                + Double.parseDouble(parts.group(4)) / 3600;
        return degreesPerUnit * (parts.group(1).isEmpty() || parts.group(1).equals("+") ? size : -size);
    }
}

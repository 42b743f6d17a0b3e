package io.beamsstream.sky.dust;

import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.table.ColumnNames;
import io.beamsstream.sky.Position;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A HEALPix map, whole or partial, from a FITS table or a plain array. A position takes the value of its pixel. */
final class HealpixMap {
    /** The values of the next size would not fit in one buffer. */
    private static final int MAX_SIDE = 4096;

    private static final Map<String, Boolean> IS_NESTED =
            Map.of("RING", false, "NESTED", true, "NEST", true, "FALSE", false, "TRUE", true);

    private static final Map<String, Boolean> IS_GALACTIC = Map.of(
            "G", true,
            "GALACTIC", true,
            "C", false,
            "Q", false,
            "CELESTIAL", false,
            "EQUATORIAL", false,
            "ICRS", false,
            "FK5", false);

    private final Healpix grid;
    private final boolean galactic;
    private final Pixels pixels;

    HealpixMap(FitsData file) throws IOException {
        boolean nested = stated(file, "ordering", "ORDERING", "NESTED", IS_NESTED, "RING or NESTED");
        galactic = stated(file, "frame", "COORDSYS", "FRAME", IS_GALACTIC, "G for Galactic or C for equatorial");
        List<FitsData.Column> columns = file.columns();
        boolean listsPixels = columns.size() > 1
                && (file.text("INDXSCHM").equals("EXPLICIT")
                        || columns.get(0).name().equals("PIXEL"));
        int wanted = reddeningIn(columns, listsPixels ? 1 : 0);
        int repeat = columns.get(wanted).repeat();
        long count = file.rows() * repeat;
        double side = file.number("NSIDE", listsPixels ? 0 : Math.sqrt(count / 12.0));
        if (!(side >= 1 && side <= MAX_SIDE && side == Math.rint(side))) {
            throw new IllegalArgumentException("its NSIDE must be a whole number from 1 to " + MAX_SIDE);
        }
        grid = new Healpix((int) side, nested);
        long first = (long) file.number("FIRSTPIX", 0);
        if (!listsPixels && count != grid.pixels() && count != file.number("LASTPIX", -1) - first + 1) {
            throw new IllegalArgumentException(
                    "it has %d values, but an NSIDE of %d means %d".formatted(count, grid.side(), grid.pixels()));
        }
        if (listsPixels && (columns.get(0).repeat() != repeat || repeat > grid.pixels())) {
            throw new IllegalArgumentException("its rows do not have one pixel for each value");
        }
        pixels = new Pixels(grid.pixels());
        long[] listed = new long[listsPixels ? repeat : 0];
        long next = count == grid.pixels() ? 0 : first;
        for (long row = 0, rows = file.rows(); row < rows; row++) {
            for (int column = 0; column < columns.size(); column++) {
                for (int i = 0; i < columns.get(column).repeat(); i++) {
                    double value = file.next(columns.get(column));
                    if (column == wanted) {
                        set(listsPixels ? listed[i] : next++, value);
                    } else if (listsPixels && column == 0) {
                        listed[i] = (long) value;
                    }
                }
            }
        }
    }

    double at(Position position) {
        return pixels.get(grid.pixelOf(galactic ? position.galactic() : position));
    }

    private void set(long pixel, double value) {
        if (pixel < 0 || pixel >= grid.pixels()) {
            throw new IllegalArgumentException("it has the pixel " + pixel + ", which its NSIDE does not allow");
        }
        pixels.set((int) pixel, value);
    }

    /** Planck's file begins with an optical depth, so the first column will not do. */
    private static int reddeningIn(List<FitsData.Column> columns, int first) {
        List<String> names = columns.stream().map(FitsData.Column::name).toList();
        int named = ColumnNames.find(
                names.stream().map(name -> name.replaceAll("\\W", "")).toList(), Stream.of("EBV", "MWEBV"));
        if (named < 0 && columns.size() != first + 1) {
            throw new IllegalArgumentException("none of its columns is named EBV: " + ColumnNames.list(names));
        }
        return named < 0 ? first : named;
    }

    /** A wrong guess would give every object the dust of another place. */
    private static boolean stated(
            FitsData file, String what, String key, String otherKey, Map<String, Boolean> meanings, String choices) {
        Set<Boolean> said = new HashSet<>();
        for (String each : List.of(key, otherKey)) {
            Boolean meaning = meanings.get(file.text(each));
            if (meaning != null) {
                said.add(meaning);
            } else if (!file.text(each).isEmpty()) {
                throw new IllegalArgumentException("its %s, %s = %s, is not one that can be read. %s must be %s"
                        .formatted(what, each, UserText.quote(file.text(each)), key, choices));
            }
        }
        if (said.size() != 1) {
            throw new IllegalArgumentException(
                    said.isEmpty()
                            ? "its header does not give its %s. Add the key %s, as %s".formatted(what, key, choices)
                            : "its keys %s and %s disagree about its %s".formatted(key, otherKey, what));
        }
        return said.contains(true);
    }
}

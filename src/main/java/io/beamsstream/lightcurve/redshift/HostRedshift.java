package io.beamsstream.lightcurve.redshift;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Sentinels;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.cosmology.CmbFrame;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.InverseErf;

/**
 * A host's photometric redshift: a Gaussian, or quantiles. Between quantiles the normal deviate of the cumulative
 * probability is linear in redshift, so the quantiles of a Gaussian give that Gaussian back.
 */
@Internal
public final class HostRedshift {
    /** Two that are not at 0 or 100%, which are infinitely many deviates away. */
    private static final int FEWEST_QUANTILES = 4;

    private static final int MOST_QUANTILES = 101;

    /** ELAsTiCC's hostgal_zphot_q010, SNANA's HOSTGAL_ZPHOT_Q010, or zQ010, once normalised. */
    private static final Pattern COLUMN = Pattern.compile("(?:hostgal)?z(?:phot)?q(\\d{3})");

    /** No photometric redshift is this good, and it keeps the integral over redshift short. */
    public static final double NARROWEST = 1e-4;

    /** As stated. */
    public final double z;

    private final double[] redshifts;
    private final double[] deviates;

    private HostRedshift(double z, double[] redshifts, double[] deviates) {
        this.z = z;
        this.redshifts = redshifts;
        this.deviates = deviates;
    }

    /**
     * Throws {@link IllegalArgumentException}, with the cause, for a distribution that is impossible.
     *
     * @param error NaN if there is none
     * @param quantiles evenly spaced from 0 to 100%, or none
     */
    public static HostRedshift of(double z, double error, List<Double> quantiles) {
        if (quantiles.isEmpty()) {
            if (!(error >= NARROWEST)) {
                throw new IllegalArgumentException(
                        Double.isNaN(error)
                                ? "a photometric redshift needs an error or quantiles"
                                : "the error of a photometric redshift is " + error + ", and must be at least 0.0001");
            }
            return new HostRedshift(z, new double[] {z, z + error}, new double[] {0, 1});
        }
        requireRising(quantiles);
        int last = quantiles.size() - 1;
        return new HostRedshift(
                z,
                IntStream.range(1, last).mapToDouble(quantiles::get).toArray(),
                IntStream.range(1, last)
                        .mapToDouble(i -> Math.sqrt(2) * InverseErf.value(2.0 * i / last - 1))
                        .toArray());
    }

    /** As {@link #of}, for what has just been read. It also refuses quantiles that cannot be those of this redshift. */
    public static HostRedshift checked(double z, double error, List<Double> quantiles) {
        HostRedshift host = of(z, error, quantiles);
        if (quantiles.isEmpty()) {
            return host;
        }
        double least = quantiles.get(0);
        double greatest = quantiles.get(quantiles.size() - 1);
        if (!(quantiles.get(quantiles.size() / 2) > 0)) {
            throw new IllegalArgumentException(
                    "the redshift quantiles are mostly negative, from " + least + " to " + greatest);
        }
        if (!(host.error() >= NARROWEST)) {
            throw new IllegalArgumentException("the redshift quantiles are too narrow: they give an error of "
                    + (float) host.error() + ", which must be at least 0.0001");
        }
        if (z > 0 && (z < least || z > greatest) && !CmbFrame.differByMotion(z, z < least ? least : greatest)) {
            throw new IllegalArgumentException(
                    "the redshift " + z + " is far from its quantiles, which run from " + least + " to " + greatest);
        }
        return host;
    }

    private static void requireRising(List<Double> quantiles) {
        if (quantiles.size() < FEWEST_QUANTILES || quantiles.size() > MOST_QUANTILES) {
            throw new IllegalArgumentException("there are " + quantiles.size()
                    + " redshift quantiles; give from 4 to 101, evenly spaced from 0 to 100%");
        }
        for (int i = 1; i < quantiles.size(); i++) {
            if (!(quantiles.get(i) > quantiles.get(i - 1))) {
                throw new IllegalArgumentException("the redshift quantiles do not rise: %s is followed by %s"
                        .formatted(quantiles.get(i - 1), quantiles.get(i)));
            }
        }
    }

    /** The percentile that a column of this name holds, or -1. */
    public static int percentileOf(String column) {
        Matcher name = COLUMN.matcher(Field.normalise(column));
        return name.matches() ? Integer.parseInt(name.group(1)) : -1;
    }

    /** The quantiles among a row's cells, by their columns' names. None if all are missing. */
    public static List<Double> quantilesIn(Map<String, String> cells) {
        SortedMap<Integer, Double> found = new TreeMap<>();
        cells.forEach((column, cell) -> {
            if (percentileOf(column) >= 0
                    && !NumberCells.isEmpty(cell)
                    && !Sentinels.isSentinel(NumberCells.parse(cell))) {
                found.put(percentileOf(column), NumberCells.parse(cell));
            }
        });
        int index = 0;
        for (int percentile : found.keySet()) {
            if (!(Math.abs(percentile - 100.0 * index++ / (found.size() - 1)) < 1)) {
                throw new IllegalArgumentException(
                        "the redshift quantiles must be evenly spaced from 0 to 100%, and are at " + found.keySet());
            }
        }
        return List.copyOf(found.values());
    }

    /** What a table's row says in its zKind column. A redshift is spectroscopic unless it says otherwise. */
    public static boolean isPhotometric(Map<String, String> cells) {
        String kind = cells.entrySet().stream()
                .filter(cell -> Field.normalise(cell.getKey()).equals("zkind") && !NumberCells.isEmpty(cell.getValue()))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("spectroscopic");
        return switch (kind.strip().toLowerCase(Locale.ROOT)) {
            case "photometric" -> true;
            case "spectroscopic" -> false;
            default ->
                throw new IllegalArgumentException(
                        "zKind is " + UserText.quote(kind) + ", not spectroscopic or photometric");
        };
    }

    /** In another frame, where 1 + z is this many times as large. */
    public HostRedshift stretched(double factor) {
        return new HostRedshift(
                (1 + z) * factor - 1,
                Arrays.stream(redshifts).map(each -> (1 + each) * factor - 1).toArray(),
                deviates);
    }

    /** Half of its central 68% interval. */
    public double error() {
        return (redshiftAt(1) - redshiftAt(-1)) / 2;
    }

    public double logDensity(double at) {
        int piece = pieceOf(redshifts, at);
        double width = Math.max(NARROWEST, widthOf(piece));
        double deviate = deviates[piece] + (at - redshifts[piece]) / widthOf(piece);
        return -deviate * deviate / 2 - Math.log(width * Math.sqrt(2 * Math.PI));
    }

    double redshiftAt(double deviate) {
        int piece = pieceOf(deviates, deviate);
        return redshifts[piece] + (deviate - deviates[piece]) * widthOf(piece);
    }

    private double widthOf(int piece) {
        return (redshifts[piece + 1] - redshifts[piece]) / (deviates[piece + 1] - deviates[piece]);
    }

    /** The first and the last go on for ever. */
    private static int pieceOf(double[] knots, double value) {
        int piece = 0;
        while (piece + 2 < knots.length && value > knots[piece + 1]) {
            piece++;
        }
        return piece;
    }
}

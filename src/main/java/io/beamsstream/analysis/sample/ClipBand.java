package io.beamsstream.analysis.sample;

import io.beamsstream.model.Supernova;
import java.util.Arrays;
import java.util.List;

/**
 * Sigma clipping about a running mean of the Hubble diagram, repeated until nothing more is clipped. The mean is taken
 * of the excess over Hubble's law, which changes too slowly with redshift for a window's width to matter.
 */
final class ClipBand {
    static final ClipBand OPEN = new ClipBand(0);

    private static final double BIN_WIDTH = 0.01;
    private static final int BINS = 301;

    /** A window reaches at least this many bins to each side, and further until it has enough objects for an sd. */
    private static final int MIN_REACH = 2;

    private static final int MIN_OBJECTS = 50;
    private static final int MAX_ROUNDS = 50;

    private final double sigmas;
    private final double[] centre = new double[BINS];
    private final double[] halfWidth = new double[BINS];

    private ClipBand(double sigmas) {
        this.sigmas = sigmas;
        Arrays.fill(halfWidth, Double.POSITIVE_INFINITY);
    }

    static ClipBand around(List<Supernova> candidates, double sigmas) {
        ClipBand band = new ClipBand(sigmas);
        List<Supernova> kept = candidates;
        for (int round = 0; round < MAX_ROUNDS && kept.size() >= MIN_OBJECTS; round++) {
            band.fit(kept);
            int before = kept.size();
            kept = kept.stream().filter(band::contains).toList();
            if (kept.size() == before) {
                break;
            }
        }
        return band;
    }

    boolean contains(Supernova supernova) {
        int bin = binOf(supernova);
        return Math.abs(supernova.excess() - centre[bin]) <= halfWidth[bin];
    }

    private void fit(List<Supernova> kept) {
        double[] count = new double[BINS + 1];
        double[] sum = new double[BINS + 1];
        double[] squares = new double[BINS + 1];
        for (Supernova supernova : kept) {
            int after = binOf(supernova) + 1;
            count[after]++;
            sum[after] += supernova.excess();
            squares[after] += supernova.excess() * supernova.excess();
        }
        for (int bin = 1; bin <= BINS; bin++) {
            count[bin] += count[bin - 1];
            sum[bin] += sum[bin - 1];
            squares[bin] += squares[bin - 1];
        }
        for (int bin = 0; bin < BINS; bin++) {
            int from = Math.max(0, bin - MIN_REACH);
            int to = Math.min(BINS, bin + MIN_REACH + 1);
            while (count[to] - count[from] < MIN_OBJECTS) {
                from = Math.max(0, from - 1);
                to = Math.min(BINS, to + 1);
            }
            double objects = count[to] - count[from];
            centre[bin] = (sum[to] - sum[from]) / objects;
            double variance = (squares[to] - squares[from]) / objects - centre[bin] * centre[bin];
            halfWidth[bin] = sigmas * Math.sqrt(Math.max(variance, 1e-8));
        }
    }

    private static int binOf(Supernova supernova) {
        return (int) (supernova.z() / BIN_WIDTH);
    }
}

package io.beamsstream.model.biascor;

import io.beamsstream.Internal;
import java.util.List;

/**
 * What the likelihood gets wrong in one subsurvey's distances: δ(z), straight in ln(1 + z) between knots and constant beyond.
 *
 * @param objects of the simulation, after the cuts
 * @param ranges of redshift in which the simulation has objects, each as its two ends
 * @param bins the simulated fits, to hold those of the data to
 */
@Internal
public record SubsurveyOffset(
        String name, int objects, List<Knot> knots, List<List<Double>> ranges, List<FitMoments> bins) {
    /** The offset and its error are in mag. */
    public record Knot(double z, double offset, double error) {}

    public SubsurveyOffset {
        for (int k = 0; k < knots.size(); k++) {
            Knot knot = knots.get(k);
            if (!(knot.z > (k == 0 ? 0 : knots.get(k - 1).z) && Math.abs(knot.offset) < 100 && knot.error >= 0)) {
                throw new IllegalArgumentException("the knots must rise in redshift, and have an offset and an error");
            }
        }
        if (objects < 1 || knots.isEmpty() || ranges.stream().anyMatch(range -> range.size() != 2)) {
            throw new IllegalArgumentException("a subsurvey needs objects, knots, and two ends to each range");
        }
    }

    public double at(double z) {
        Knot below = knots.get(0);
        for (Knot above : knots) {
            if (above.z > z && z > below.z) {
                double way = Math.log((1 + z) / (1 + below.z)) / Math.log((1 + above.z) / (1 + below.z));
                return below.offset + way * (above.offset - below.offset);
            }
            below = above.z <= z ? above : below;
        }
        return below.offset;
    }

    /** How far a redshift lies from the nearest range, in ln(1 + z). It is zero inside one. */
    public double distanceFromRanges(double z) {
        double least = Double.POSITIVE_INFINITY;
        for (List<Double> range : ranges) {
            double nearest = Math.max(range.get(0), Math.min(range.get(1), z));
            least = Math.min(least, Math.abs(Math.log((1 + z) / (1 + nearest))));
        }
        return least;
    }
}

package io.beamsstream.sampler.gradient;

import io.beamsstream.Internal;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;

/**
 * A box, and the logit map that takes it to all of space. A flat or piled-up density becomes a bell there, which suits a
 * Gaussian, and a trajectory meets no wall. A coordinate with an infinite edge is left as it is.
 */
@Internal
public final class Bounds {
    /** Keeps a point off the edge itself, where its logit would be infinite. */
    private static final double MARGIN = 1e-12;

    private final double[] low;
    private final double[] high;
    private final double[] width;
    private final int[] bounded;

    public Bounds(double[] low, double[] high) {
        this.low = low.clone();
        this.high = high.clone();
        width = MathArrays.ebeSubtract(high, low);
        bounded = IntStream.range(0, low.length)
                .filter(i -> Double.isFinite(width[i]))
                .toArray();
    }

    int dimension() {
        return low.length;
    }

    /** Of these coordinates alone. */
    Bounds of(int[] coordinates) {
        return new Bounds(Vectors.pick(low, coordinates), Vectors.pick(high, coordinates));
    }

    boolean contains(double[] point) {
        return Arrays.stream(bounded).allMatch(i -> point[i] > low[i] && point[i] < high[i]);
    }

    double[] toFree(double[] point) {
        double[] free = point.clone();
        for (int i : bounded) {
            free[i] = Math.log(share(point, i) / (1 - share(point, i)));
        }
        return free;
    }

    double[] toBox(double[] free) {
        double[] point = free.clone();
        for (int i : bounded) {
            point[i] = low[i] + width[i] * offTheEdge(1 / (1 + Math.exp(-free[i])));
        }
        return point;
    }

    /** What a log density gains on going from the box to free coordinates. */
    double logJacobian(double[] point) {
        double sum = 0;
        for (int i : bounded) {
            sum += Math.log(slope(point, i));
        }
        return sum;
    }

    /** In place: from the gradient of a log density in the box, that of the same distribution in free coordinates. */
    void gradientToFree(double[] point, double[] gradient) {
        for (int i : bounded) {
            gradient[i] = gradient[i] * slope(point, i) + 1 - 2 * share(point, i);
        }
    }

    private double slope(double[] point, int i) {
        return width[i] * share(point, i) * (1 - share(point, i));
    }

    private double share(double[] point, int i) {
        return offTheEdge((point[i] - low[i]) / width[i]);
    }

    private static double offTheEdge(double share) {
        return Math.max(MARGIN, Math.min(1 - MARGIN, share));
    }
}

package io.beamsstream.analysis.diagnostics;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;

/**
 * Tests whether the latest objects share a zero point with the rest, in windows of the last 128, 256, 512 and so on. The
 * threshold rises as the root of 2 ln(objects / window), as in the multiscale test of Dümbgen and Spokoiny 2001, because
 * a short window gets more tries at being unlucky.
 */
final class DriftScan {
    /** Enough for a window's sum to be Gaussian well into its tails. */
    private static final int SHORTEST_WINDOW = 128;

    /**
     * Added to the squared threshold. A scan looked at after every object crosses it about 100 exp(-MARGIN / 2) times in
     * a survey of 40,000, so this allows false alarms in 3% of them.
     */
    private static final double MARGIN = 16;

    /** Running sums in time order, with a zero in front. */
    private double[] pulls = new double[1];

    private double[] squaredPulls = new double[1];
    private double[] precisions = new double[1];
    private int size;

    void append(ObjectMeans means) {
        if (size + 1 == pulls.length) {
            pulls = Arrays.copyOf(pulls, 2 * pulls.length);
            squaredPulls = Arrays.copyOf(squaredPulls, pulls.length);
            precisions = Arrays.copyOf(precisions, pulls.length);
        }
        pulls[size + 1] = pulls[size] + means.pull();
        squaredPulls[size + 1] = squaredPulls[size] + means.pull() * means.pull();
        precisions[size + 1] = precisions[size] + means.precision();
        size++;
    }

    /** Describes the window that comes nearest to its threshold, or goes furthest past it. */
    void describe(ObjectNode drift) {
        drift.put("alarm", false);
        double worst = Double.NEGATIVE_INFINITY;
        for (int window = SHORTEST_WINDOW; window <= size / 2; window *= 2) {
            int first = size - window;
            double share = (precisions[size] - precisions[first]) / precisions[size];
            double excess = pulls[size] - pulls[first] - share * pulls[size];
            // A window that happens to hold no outlier must not be judged by its own small scatter.
            double recent = Math.max(squaredPulls[size] - squaredPulls[first], share * squaredPulls[size]);
            double variance = (1 - share) * (1 - share) * recent + share * share * squaredPulls[first];
            double significance = Math.abs(excess) / Math.sqrt(variance);
            double threshold = Math.sqrt(MARGIN + 2 * Math.log((double) size / window));
            if (share > 0 && share < 1 && Double.isFinite(significance) && significance - threshold > worst) {
                worst = significance - threshold;
                drift.put("alarm", worst > 0)
                        .put("window", window)
                        .put("offset", excess / (share * (1 - share) * precisions[size]))
                        .put("significance", significance)
                        .put("threshold", threshold);
            }
        }
    }
}

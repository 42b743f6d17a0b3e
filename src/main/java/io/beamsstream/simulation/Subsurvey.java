package io.beamsstream.simulation;

import io.beamsstream.Internal;
import java.util.Locale;
import org.apache.commons.rng.UniformRandomProvider;

/** The parts of a simulated survey. A limited one reaches about a magnitude past its depth, so that selection matters. */
@Internal
public enum Subsurvey {
    /** Complete, and all confirmed Ia. It anchors the Hubble diagram. */
    LOCAL(0.1, 0.015, 0.08, Double.POSITIVE_INFINITY),
    WIDE(0.6, 0.05, 0.6, 22.5),
    DEEP(0.3, 0.2, 1.1, 24.3);

    final double nearest;
    final double farthest;

    private final double share;
    private final double depth;

    Subsurvey(double share, double nearest, double farthest, double depth) {
        this.share = share;
        this.nearest = nearest;
        this.farthest = farthest;
        this.depth = depth;
    }

    /** The mB at which half are found unless the truth says otherwise. Infinite if the subsurvey is complete. */
    public double depth() {
        return depth;
    }

    public boolean isComplete() {
        return Double.isInfinite(depth);
    }

    /** As in tables and in the names of parameters. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    static Subsurvey draw(UniformRandomProvider random) {
        double pick = random.nextDouble();
        for (Subsurvey subsurvey : values()) {
            pick -= subsurvey.share;
            if (pick < 0) {
                return subsurvey;
            }
        }
        return WIDE;
    }
}

package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.move.Ellipsoid;
import io.beamsstream.sampler.move.StudentMixture;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;

/**
 * A proposal for the {@link CurvedCoordinates}: a mixture of Student-t's along their ridge. It is fitted in the prior's box,
 * where the ridge ends at a wall and does not run on to infinity.
 */
final class Ridge {
    private static final int COMPONENTS = 8;

    /** Measures the share of the mixture that lies in the box, which the evidence needs, to about 1%. */
    private static final int BOX_DRAWS = 1000;

    /** For one proposal. A draw that is still outside is then put on the wall, where it is as good as rejected. */
    private static final int MAX_DRAWS = 100;

    private final Split split;

    /** Null if no coordinate is curved. */
    private final @Nullable StudentMixture mixture;

    private final double logShareInBox;

    Ridge(double[][] cloud, Split split, UniformRandomProvider random) {
        this.split = split;
        if (!split.hasCurved()) {
            mixture = null;
            logShareInBox = 0;
            return;
        }
        StudentMixture fitted = StudentMixture.fit(cloud, Ellipsoid.around(cloud), COMPONENTS, random);
        mixture = fitted;
        NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        long inside = IntStream.range(0, BOX_DRAWS)
                .filter(unused -> split.bounds.contains(fitted.draw(random, gaussian)))
                .count();
        logShareInBox = Math.log((double) Math.max(1, inside) / BOX_DRAWS);
    }

    /** A free point with new curved coordinates, and zero for the rest. */
    double[] draw(UniformRandomProvider random, NormalizedGaussianSampler gaussian) {
        if (mixture == null) {
            return split.freeAt(new double[0]);
        }
        double[] drawn = mixture.draw(random, gaussian);
        for (int draws = 1; draws < MAX_DRAWS && !split.bounds.contains(drawn); draws++) {
            drawn = mixture.draw(random, gaussian);
        }
        return split.freeAt(drawn);
    }

    /** In free coordinates. */
    double logDensity(double[] free) {
        double[] point = split.curvedOf(free);
        return mixture == null ? 0 : mixture.logDensity(point) + split.bounds.logJacobian(point) - logShareInBox;
    }
}

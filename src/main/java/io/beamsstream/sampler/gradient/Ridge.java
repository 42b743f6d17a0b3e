package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.move.Ellipsoid;
import io.beamsstream.sampler.move.StudentMixture;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * A proposal for the {@link SmoothPrior#curved} coordinates: a mixture of Student-t's along their ridge. It is fitted in the
 * prior's box, where the ridge ends at a wall and does not run on to infinity.
 */
final class Ridge {
    private static final int COMPONENTS = 8;

    /** Measures the share of the mixture that lies in the box, which the evidence needs, to about 1%. */
    private static final int BOX_DRAWS = 1000;

    /** For one proposal. A draw that is still outside is then put on the wall, where it is as good as rejected. */
    private static final int MAX_DRAWS = 100;

    private final int[] curved;
    private final Bounds bounds;
    private final StudentMixture mixture;
    private final double logShareInBox;

    Ridge(Position[] positions, SmoothPrior prior, UniformRandomProvider random) {
        curved = prior.curved();
        bounds = prior.bounds().of(curved);
        double[][] cloud =
                Arrays.stream(positions).map(each -> inBox(each.free())).toArray(double[][]::new);
        mixture = StudentMixture.fit(cloud, Ellipsoid.around(cloud), COMPONENTS, random);
        NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        long inside = IntStream.range(0, BOX_DRAWS)
                .filter(unused -> bounds.contains(mixture.draw(random, gaussian)))
                .count();
        logShareInBox = Math.log((double) Math.max(1, inside) / BOX_DRAWS);
    }

    /** The same free point with new curved coordinates. */
    double[] redraw(double[] free, UniformRandomProvider random, NormalizedGaussianSampler gaussian) {
        double[] drawn = mixture.draw(random, gaussian);
        for (int draws = 1; draws < MAX_DRAWS && !bounds.contains(drawn); draws++) {
            drawn = mixture.draw(random, gaussian);
        }
        double[] moved = free.clone();
        double[] own = bounds.toFree(drawn);
        for (int i = 0; i < curved.length; i++) {
            moved[curved[i]] = own[i];
        }
        return moved;
    }

    /** In free coordinates. */
    double logDensity(double[] free) {
        double[] point = inBox(free);
        return mixture.logDensity(point) + bounds.logJacobian(point) - logShareInBox;
    }

    private double[] inBox(double[] free) {
        return bounds.toBox(Vectors.pick(free, curved));
    }
}

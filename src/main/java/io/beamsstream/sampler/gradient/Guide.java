package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.move.StudentMixture;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.jspecify.annotations.Nullable;

/** What one half of the particles has shown of the target, as proposals for the other half. */
final class Guide {
    /** Of independent draws. They keep the tails from starving. */
    private static final double HEAVY_SHARE = 0.15;

    /** Which coordinates a proposal draws afresh. */
    enum Draw {
        ALL,
        /** The others are carried along the ridge, and keep their residuals. */
        CURVED,
        REST
    }

    final ConditionalGaussian gaussian;

    private final StudentMixture residuals;

    /** Null if no coordinate is curved. */
    private final @Nullable Ridge ridge;

    Guide(ConditionalGaussian gaussian, @Nullable Ridge ridge) {
        this.gaussian = gaussian;
        this.ridge = ridge;
        residuals = StudentMixture.nearlyGaussian(gaussian.shape, HEAVY_SHARE);
    }

    double[] propose(Draw draw, Position from, UniformRandomProvider random, NormalizedGaussianSampler normal) {
        double[] anchor = ridge == null || draw == Draw.REST ? from.free() : ridge.redraw(from.free(), random, normal);
        return gaussian.through(anchor)
                .pointAt(draw == Draw.CURVED ? gaussian.residualOf(from) : residuals.draw(random, normal));
    }

    /** Of a draw of all coordinates. For the others it has a factor too many, which is the same before and after, and cancels. */
    double logDensity(Position position) {
        return residuals.logDensity(gaussian.residualOf(position)) + logRidge(position);
    }

    /** How far the target's log density is from the guide's, up to a constant, if the residuals are taken as quite Gaussian. */
    double miss(Position position) {
        double[] white = gaussian.shape.whiten(gaussian.residualOf(position));
        return position.logDensity() + Vectors.dot(white, white) / 2 - logRidge(position);
    }

    private double logRidge(Position position) {
        return ridge == null ? 0 : ridge.logDensity(position.free());
    }
}

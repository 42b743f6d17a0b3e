package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.parameter.ContaminantPopulation;
import java.util.List;

/** A likelihood with a value for every parameter. Any thread may use it. */
@Internal
public interface ModelAtPoint<T> {
    /**
     * What the model makes of one object.
     *
     * @param logLikelihood its own term, up to a constant
     * @param iaProbability given its measurements as well as its classification
     * @param rescaledP P′, which is what the classification alone is worth
     * @param logIaRatio ln(L_Ia / L_other), which is what its measurements alone are worth
     * @param residual how much fainter it is than a Ia would be expected to be, in mag
     * @param variance of the residual, if it is a Ia
     * @param predictions whatever the likelihood's {@link ModelCheck} compares the object with
     * @param z with {@code zSquared}, the means over its redshift's posterior; NaN if its redshift is known
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record ObjectFit(
            double logLikelihood,
            double iaProbability,
            double rescaledP,
            double logIaRatio,
            double residual,
            double variance,
            double[] predictions,
            double z,
            double zSquared) {
        private static final double[] NONE = new double[0];

        public ObjectFit(
                double logLikelihood,
                double iaProbability,
                double rescaledP,
                double logIaRatio,
                double residual,
                double variance) {
            this(logLikelihood, iaProbability, rescaledP, logIaRatio, residual, variance, NONE, Double.NaN, Double.NaN);
        }
    }

    /** The log likelihood of every object in a block, added up. This is the innermost loop. */
    double logLikelihood(Block block);

    /** A new and empty one. */
    default GradientSum gradient() {
        throw new UnsupportedOperationException("this likelihood has no gradient");
    }

    ObjectFit fit(T object);

    DistanceCurve distances();

    default List<ContaminantPopulation> contaminants() {
        return List.of();
    }
}

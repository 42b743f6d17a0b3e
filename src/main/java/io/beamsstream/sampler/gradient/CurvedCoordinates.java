package io.beamsstream.sampler.gradient;

import io.beamsstream.Internal;
import io.beamsstream.sampler.Prior;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The few coordinates along which a posterior may be a long, bent ridge, and their features: functions of them alone, in which
 * the log likelihood is nearly quadratic. The likelihood and the prior must accept a point with one more entry for each feature,
 * which is added to that feature. All the methods here take only the curved coordinates.
 */
@Internal
public interface CurvedCoordinates extends Prior {
    CurvedCoordinates NONE = new CurvedCoordinates() {
        @Override
        public int[] indices() {
            return new int[0];
        }

        @Override
        public double[] features(double[] curved) {
            return curved;
        }

        @Override
        public double[] draw(UniformRandomProvider random) {
            return new double[0];
        }

        @Override
        public double logDensity(double[] curved) {
            return 0;
        }
    };

    /** Into a whole point, which has at least one other coordinate. */
    int[] indices();

    double[] features(double[] curved);

    /** The part of the log likelihood that does not go through the features. It must be cheap. */
    default double logFactor(double[] curved) {
        return 0;
    }
}

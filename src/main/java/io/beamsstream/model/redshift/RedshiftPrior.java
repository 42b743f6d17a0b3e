package io.beamsstream.model.redshift;

import io.beamsstream.Internal;
import io.beamsstream.catalog.matrix.Whitening;
import io.beamsstream.model.parameter.Parameter;
import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;
import org.hipparchus.stat.StatUtils;

/** One value of every {@link RedshiftParameters redshift parameter}. A position is that of {@link RedshiftGrid#position}. */
@Internal
public final class RedshiftPrior {
    private final RedshiftParameters parameters;
    private final double[] logDensities;
    private final double wrongHosts;

    RedshiftPrior(RedshiftParameters parameters, double[] logDensities, double wrongHosts) {
        this.parameters = parameters;
        this.logDensities = logDensities;
        this.wrongHosts = wrongHosts;
    }

    public double logDensity(double position) {
        int point = (int) position;
        return logDensities[point] + (position - point) * (logDensities[point + 1] - logDensities[point]);
    }

    /** What multiplies the sum of a node's two weights, of which this share is the one for a right host. */
    public double hostFactor(double rightShare) {
        return wrongHosts + rightShare * (1 - 2 * wrongHosts);
    }

    /** Adds up the log likelihood's derivatives by these parameters. It belongs to one thread. */
    @Internal
    public final class Scores {
        private final double[] byPoint = new double[logDensities.length];
        private double byWrongHosts;

        /** Adds a node, by the {@code share} of its object's likelihood that it has before its {@link #hostFactor}. */
        public void add(double position, double rightShare, double share) {
            double weight = share * hostFactor(rightShare);
            int point = (int) position;
            double upper = weight * (position - point);
            byPoint[point] += weight - upper;
            byPoint[point + 1] += upper;
            byWrongHosts += share * (1 - 2 * rightShare);
        }

        public void report(ObjDoubleConsumer<Parameter> derivatives) {
            derivatives.accept(RedshiftParameters.WRONG_HOSTS, byWrongHosts);
            parameters.distributions.forEach((subsurvey, distribution) -> {
                int first = subsurvey * RedshiftGrid.POINTS;
                double objects = StatUtils.sum(byPoint, first, RedshiftGrid.POINTS);
                double[] excess = new double[RedshiftGrid.POINTS];
                Arrays.setAll(
                        excess,
                        point -> byPoint[first + point]
                                - objects * Math.exp(logDensities[first + point]) * RedshiftGrid.width(point));
                for (int i = 0; i < distribution.basis.length; i++) {
                    derivatives.accept(
                            distribution.parameters.get(i),
                            Whitening.dot(excess, distribution.basis[i], excess.length));
                }
            });
        }
    }
}

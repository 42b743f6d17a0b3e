package io.beamsstream.model.redshift;

import static io.beamsstream.model.ParameterPrior.gaussian;
import static io.beamsstream.model.ParameterPrior.logNormal;

import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.hipparchus.stat.StatUtils;

/**
 * The true redshifts of the objects that one subsurvey has fitted over redshift. The log of the density is a power
 * law, less a quadratic spline whose curvature is free on each of five stretches.
 */
final class RedshiftDistribution {

    /** Where each stretch starts, in units of the subsurvey's reach. Selection bends the counts most near 1. */
    private static final double[] KNOTS = {0, 0.5, 0.75, 1, 1.25};

    /** A limit in magnitude gives curvatures up to about 20. The last is positive, so that the counts end. */
    private static final ParameterPrior BEND = gaussian(8, 15);

    private static final ParameterPrior LAST_BEND = logNormal(15, 1);

    final List<Parameter> parameters = new ArrayList<>();

    /** What each parameter multiplies, at each point of the grid. */
    final double[][] basis = new double[1 + KNOTS.length][RedshiftGrid.POINTS];

    RedshiftDistribution(UnaryOperator<Parameter> ofSubsurvey, double reach) {
        parameters.add(ofSubsurvey.apply(parameter("z_power", Label.of("n(z) power", "p_z"), gaussian(1.5, 1.5))));
        for (int knot = 1; knot <= KNOTS.length; knot++) {
            Label label = Label.of("n(z) bend " + knot, "b_{z," + knot + "}");
            parameters.add(
                    ofSubsurvey.apply(parameter("z_bend" + knot, label, knot < KNOTS.length ? BEND : LAST_BEND)));
        }
        for (int point = 0; point < RedshiftGrid.POINTS; point++) {
            double t = RedshiftGrid.redshift(point) / reach;
            basis[0][point] = Math.log(t);
            for (int knot = 0; knot < KNOTS.length; knot++) {
                double beyond = knot + 1 < KNOTS.length ? ramp(t - KNOTS[knot + 1]) : 0;
                basis[1 + knot][point] = beyond - ramp(t - KNOTS[knot]);
            }
        }
    }

    /** At each point of the grid, for each unit of redshift. */
    double[] logDensity(ParameterValues values) {
        double[] logs = new double[RedshiftGrid.POINTS];
        for (int i = 0; i < basis.length; i++) {
            double value = values.of(parameters.get(i));
            for (int point = 0; point < logs.length; point++) {
                logs[point] += value * basis[i][point];
            }
        }
        double greatest = StatUtils.max(logs);
        double total = 0;
        for (int point = 0; point < logs.length; point++) {
            total += Math.exp(logs[point] - greatest) * RedshiftGrid.width(point);
        }
        double logTotal = greatest + Math.log(total);
        Arrays.setAll(logs, point -> logs[point] - logTotal);
        return logs;
    }

    private static double ramp(double x) {
        return x > 0 ? x * x / 2 : 0;
    }

    private static Parameter parameter(String name, Label label, ParameterPrior prior) {
        return new Parameter(name, Parameter.Role.NUISANCE, label, prior, -1e4, 1e4);
    }
}

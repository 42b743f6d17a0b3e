package io.beamsstream.analysis.biascor;

import io.beamsstream.catalog.TableException;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.hipparchus.util.MathArrays;

/** Finds the universe that a simulation was made in, from its true redshifts and distances. Its input files may state another. */
final class TrueCosmology {
    /** Enough to fix a curve that the points lie on. */
    private static final int FITTED_POINTS = 2000;

    /** In mag. Tables round the truth to about this, and a simpler universe that comes as near as the best is taken. */
    private static final double ROUNDING = 5e-5;

    /** Peculiar velocities move a true distance by a few thousandths of a magnitude. Another cosmology moves it by hundredths. */
    private static final double FAR = 0.012;

    private static final double FAR_SHARE = 0.03;
    private static final int ITERATIONS = 40;
    private static final double STEP = 1e-3;

    /** From the simplest on, each as a function of its parameters' departures from the fiducial universe. */
    private static final List<Form> FORMS = List.of(
            new Form(2, p -> new Cosmology(0.3 + p[1], 0.7 - p[1], -1, 0, 70 * Math.exp(p[0]))),
            new Form(3, p -> new Cosmology(0.3 + p[1], 0.7 - p[1], -1 + p[2], 0, 70 * Math.exp(p[0]))),
            new Form(3, p -> new Cosmology(0.3 + p[1], 0.7 + p[2], -1, 0, 70 * Math.exp(p[0]))),
            new Form(4, p -> new Cosmology(0.3 + p[1], 0.7 - p[1], -1 + p[2], p[3], 70 * Math.exp(p[0]))));

    private record Form(int parameters, Function<double[], Cosmology> universe) {}

    private record Point(float abscissa, double excess) {}

    private final List<Point> points = new ArrayList<>();

    void add(double z, double zHel, double mu) {
        if (z <= Cosmology.MAX_REDSHIFT) {
            points.add(new Point((float) DistanceCurve.abscissa(z), mu - Cosmology.hubbleLawModulus(z, zHel)));
        }
    }

    Cosmology fit() throws TableException {
        int stride = 1 + points.size() / FITTED_POINTS;
        List<Point> some = IntStream.iterate(0, i -> i < points.size(), i -> i + stride)
                .mapToObj(points::get)
                .toList();
        Cosmology best = Cosmology.FIDUCIAL;
        double least = Double.POSITIVE_INFINITY;
        for (Form form : FORMS) {
            Cosmology fitted = fit(form, some);
            double miss = meanMiss(fitted, some);
            if (miss < least - ROUNDING) {
                best = fitted;
                least = miss;
            }
        }
        long far = Arrays.stream(residuals(best, points))
                .filter(residual -> !(Math.abs(residual) < FAR))
                .count();
        if (points.isEmpty() || far > FAR_SHARE * points.size()) {
            throw new TableException(String.format(
                    Locale.ROOT,
                    "the simulation's truth follows no single cosmology: %d of its %d true distances are over %s mag from the nearest one. Give"
                            + " only tables that were made in one universe",
                    far,
                    points.size(),
                    FAR));
        }
        return best;
    }

    /** Least absolute deviations by reweighted Gauss-Newton steps, so that wrong hosts and velocities do not pull the curve. */
    private static Cosmology fit(Form form, List<Point> some) {
        double[] here = new double[form.parameters];
        for (int iteration = 0; iteration < ITERATIONS && !some.isEmpty(); iteration++) {
            double[] residuals = residuals(form.universe.apply(here), some);
            double[] weights = Arrays.stream(residuals)
                    .map(residual -> 1 / Math.sqrt(Math.abs(residual) + ROUNDING))
                    .toArray();
            RealMatrix slopes = new Array2DRowRealMatrix(some.size(), here.length);
            for (int i = 0; i < here.length; i++) {
                double[] there = here.clone();
                there[i] += STEP;
                double[] change = MathArrays.ebeSubtract(residuals, residuals(form.universe.apply(there), some));
                slopes.setColumn(i, MathArrays.scale(1 / STEP, MathArrays.ebeMultiply(change, weights)));
            }
            double[] step = new SingularValueDecomposition(slopes)
                    .getSolver()
                    .solve(new ArrayRealVector(MathArrays.ebeMultiply(residuals, weights)))
                    .toArray();
            double miss = meanMiss(form.universe.apply(here), some);
            double share = 1;
            while (share > STEP
                    && !(meanMiss(form.universe.apply(MathArrays.ebeAdd(here, MathArrays.scale(share, step))), some)
                            < miss)) {
                share /= 2;
            }
            if (share <= STEP) {
                break;
            }
            here = MathArrays.ebeAdd(here, MathArrays.scale(share, step));
        }
        return form.universe.apply(here);
    }

    /** Infinite for a universe that the model cannot hold. */
    private static double meanMiss(Cosmology universe, List<Point> some) {
        boolean allowed = universe.omegaM() >= 0
                && universe.omegaM() <= 1
                && Math.abs(universe.w0()) < 3
                && Math.abs(universe.wa()) < 10;
        return allowed && universe.isPhysical()
                ? Arrays.stream(residuals(universe, some))
                        .map(Math::abs)
                        .average()
                        .orElse(0)
                : Double.POSITIVE_INFINITY;
    }

    private static double[] residuals(Cosmology universe, List<Point> some) {
        DistanceCurve curve = universe.distances();
        return some.stream()
                .mapToDouble(point -> point.excess - curve.at(point.abscissa))
                .toArray();
    }
}

package io.beamsstream.lightcurve;

import static io.beamsstream.lightcurve.TrialParameters.PARAMETERS;

import io.beamsstream.catalog.SaltFit;
import io.beamsstream.lightcurve.redshift.FitAtRedshift;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.util.MathArrays;

/**
 * Least squares by Gauss-Newton, with the covariance held at what the starting guess gives. Letting it vary would reward a
 * fit for inflating its own errors. Colour dispersion is fully correlated within a band, which the Sherman-Morrison formula
 * handles without a matrix.
 */
final class FitRound {
    private static final int MAX_STEPS = 40;
    private static final int MAX_HALVINGS = 12;

    /** A step that would gain less χ² than this moves no parameter by a hundredth of its error. */
    private static final double CONVERGED = 1e-4;

    /** The largest step in each parameter over which the model is anything like linear. */
    private static final double[] REACH = {5, 1, 1.5, 0.3};

    /** The column of residuals, after those of the derivatives. */
    private static final int RESIDUAL = PARAMETERS;

    private final List<Point> points;
    private final List<BandModel> bands;
    private final double zHel;
    private final double[] weights;
    private final double[] sharedErrors;

    private TrialParameters guess;
    private double[][] products;

    /** @param forgiving whether to give less weight to epochs that are far from the starting guess */
    FitRound(List<Point> points, double zHel, TrialParameters start, boolean forgiving) {
        this.points = points;
        this.zHel = zHel;
        bands = points.stream().map(Point::band).distinct().toList();
        weights = new double[points.size()];
        sharedErrors = new double[points.size()];
        for (int i = 0; i < weights.length; i++) {
            Point point = points.get(i);
            double flux = start.flux(point, zHel);
            double variance = point.error() * point.error()
                    + flux * flux * point.band().relativeVariance(start.phase(point, zHel), start.x1());
            // The weights under which least squares fits a Student-t with four degrees of freedom.
            weights[i] = 1 / (variance + (forgiving ? Math.pow(point.flux() - flux, 2) / 4 : 0));
            sharedErrors[i] = flux * point.band().colourDispersion;
        }

        guess = start;
        products = productsAt(start);
    }

    TrialParameters minimise() throws FitFailure {
        for (int step = 0; step < MAX_STEPS; step++) {
            double[] gradient = Arrays.copyOf(products[RESIDUAL], PARAMETERS);
            double[] direction = covariance().operate(gradient);
            double gain = 0;
            double share = 1;
            for (int i = 0; i < PARAMETERS; i++) {
                gain += direction[i] * gradient[i];
                share = Math.min(share, REACH[i] / Math.abs(direction[i]));
            }
            if (gain < CONVERGED || !descend(direction, share)) {
                return guess;
            }
        }
        throw new FitFailure("the fit did not converge");
    }

    /** With the last step too, which is worthless beside the errors but not beside a shift. */
    TrialParameters minimiseExactly() throws FitFailure {
        return minimise().plus(1, covariance().operate(Arrays.copyOf(products[RESIDUAL], PARAMETERS)));
    }

    /** To first order, how the parameters move if each epoch's flux changes by this much. */
    double[] response(ToDoubleFunction<Point> change) throws FitFailure {
        double[][] changed = productsAt(guess, (point, modelled) -> change.applyAsDouble(point));
        return covariance().operate(Arrays.copyOf(changed[RESIDUAL], PARAMETERS));
    }

    /** The product of two changes of the fluxes under the inverse covariance, after the fit has taken up what it can of each. */
    double overlap(ToDoubleFunction<Point> one, ToDoubleFunction<Point> other) throws FitFailure {
        return (unexplained(point -> one.applyAsDouble(point) + other.applyAsDouble(point))
                        - unexplained(point -> one.applyAsDouble(point) - other.applyAsDouble(point)))
                / 4;
    }

    /** The fit as it stands, with its likelihood integrated over the parameters by Laplace's method. */
    FitAtRedshift summary(double reportedAmplitude) throws FitFailure {
        CholeskyDecomposition curvature = curvature();
        double[][] c = curvature.getSolver().getInverse().getData();
        double mag = -1 / BandModel.LOG_PER_MAG;
        double[] values = {
            SaltFit.magnitudeOf(reportedAmplitude * Math.exp(guess.logAmplitude())),
            guess.x1(),
            guess.c(),
            mag * mag * c[1][1],
            mag * c[1][2],
            mag * c[1][3],
            c[2][2],
            c[2][3],
            c[3][3]
        };
        return new FitAtRedshift(-(chiSquared() + logDeterminant() + Math.log(curvature.getDeterminant())) / 2, values);
    }

    double chiSquared() {
        return products[RESIDUAL][RESIDUAL];
    }

    /** Of the parameters, in the order of a {@link TrialParameters}. */
    RealMatrix covariance() throws FitFailure {
        return curvature().getSolver().getInverse();
    }

    private double unexplained(ToDoubleFunction<Point> change) throws FitFailure {
        double[] row = productsAt(guess, (point, modelled) -> change.applyAsDouble(point))[RESIDUAL];
        double[] gradient = Arrays.copyOf(row, PARAMETERS);
        return row[RESIDUAL]
                - MathArrays.linearCombination(gradient, covariance().operate(gradient));
    }

    /** Of the covariance of the fluxes. */
    private double logDeterminant() {
        double sum = 0;
        double[] shared = new double[bands.size()];
        for (int i = 0; i < weights.length; i++) {
            sum -= Math.log(weights[i]);
            shared[bands.indexOf(points.get(i).band())] += weights[i] * sharedErrors[i] * sharedErrors[i];
        }
        return sum + Arrays.stream(shared).map(Math::log1p).sum();
    }

    private CholeskyDecomposition curvature() throws FitFailure {
        RealMatrix curvature =
                new Array2DRowRealMatrix(products, false).getSubMatrix(0, PARAMETERS - 1, 0, PARAMETERS - 1);
        try {
            if (Double.isFinite(curvature.getFrobeniusNorm())) {
                return new CholeskyDecomposition(curvature, 1e-9, 1e-9);
            }
        } catch (MathIllegalArgumentException singular) {
            // Reported below.
        }
        throw new FitFailure("the epochs do not fix all four parameters");
    }

    private boolean descend(double[] direction, double largestShare) {
        for (int halving = 0; halving < MAX_HALVINGS; halving++) {
            TrialParameters next = guess.plus(Math.scalb(largestShare, -halving), direction);
            double[][] nextProducts = productsAt(next);
            if (nextProducts[RESIDUAL][RESIDUAL] < chiSquared()) {
                guess = next;
                products = nextProducts;
                return true;
            }
        }
        return false;
    }

    /** Xᵀ C⁻¹ X, where X is the model's derivatives with the residuals beside them. */
    private double[][] productsAt(TrialParameters at) {
        return productsAt(at, (point, modelled) -> point.flux() - modelled);
    }

    private interface Residual {
        double of(Point point, double modelled);
    }

    private double[][] productsAt(TrialParameters at, Residual residual) {
        double[][] sums = new double[PARAMETERS + 1][PARAMETERS + 1];
        double[][] shared = new double[bands.size()][PARAMETERS + 1];
        double[] sharedNorms = new double[bands.size()];
        double amplitude = Math.exp(at.logAmplitude());
        for (int i = 0; i < weights.length; i++) {
            Point point = points.get(i);
            BandModel.Flux flux = point.band().flux(at.phase(point, zHel), at.x1(), at.c());
            double[] row = {
                -amplitude * flux.byPhase() / (1 + zHel),
                amplitude * flux.value(),
                amplitude * flux.byX1(),
                amplitude * flux.byC(),
                residual.of(point, amplitude * flux.value())
            };
            addOuterProduct(sums, weights[i], row);
            int band = bands.indexOf(point.band());
            sharedNorms[band] += weights[i] * sharedErrors[i] * sharedErrors[i];
            for (int column = 0; column < row.length; column++) {
                shared[band][column] += weights[i] * sharedErrors[i] * row[column];
            }
        }
        for (int band = 0; band < shared.length; band++) {
            addOuterProduct(sums, -1 / (1 + sharedNorms[band]), shared[band]);
        }
        return sums;
    }

    private static void addOuterProduct(double[][] sums, double weight, double[] row) {
        for (int i = 0; i < row.length; i++) {
            for (int j = 0; j < row.length; j++) {
                sums[i][j] += weight * (row[i] * row[j]);
            }
        }
    }
}

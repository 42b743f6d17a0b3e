package io.beamsstream.model.biascor;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.CurveTerm;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathIllegalArgumentException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The error that a simulation's finite size leaves in its offsets, as the few modes that a cosmology can follow. They are the
 * ways in which μ(z) moves with omega_m, w0, wa and curvature, made independent under the offsets' covariance, so the first n
 * hold all of the error of a cosmology with n parameters. That is exact for data with the simulation's mix of subsurveys.
 */
@Internal
public final class OffsetErrors {
    /** What the amplitudes' names start with, and their line in the error budget. */
    public static final String NAME = "biascor";

    /** Each is so far from the fiducial universe that no simulation worth using errs by as much: it serves as a prior. */
    private static final double REACH = 10;

    private static final List<Cosmology> NEIGHBOURS = List.of(
            new Cosmology(0.3, 0.7, -1, 0, 60),
            new Cosmology(0.35, 0.65, -1, 0, 70),
            new Cosmology(0.3, 0.7, -0.8, 0, 70),
            new Cosmology(0.3, 0.7, -1, 0.5, 70),
            new Cosmology(0.3, 0.6, -1, 0, 70));

    /** No more than any cosmology's own curve has, so that the kernels do no more work. */
    private static final int SERIES_TERMS = 6;

    private final BiasCorrection correction;
    private final RealMatrix covariance;
    private final RealMatrix precision;

    /** A Chebyshev series in each row, the zero point's first. */
    private final RealMatrix shapes;

    /** Those shapes at the knots, in columns. */
    private final RealMatrix atKnots;

    public OffsetErrors(BiasCorrection correction, Settings settings) {
        long parameters = new CosmologyParameters(settings)
                .parameters().stream()
                        .filter(each -> each.role() == Parameter.Role.COSMOLOGY)
                        .count();
        this.correction = correction;
        covariance = new Array2DRowRealMatrix(correction.covariance().stream()
                .map(row -> row.stream().mapToDouble(entry -> entry).toArray())
                .toArray(double[][]::new));
        precision = factor(covariance).getSolver().getInverse();
        double[][] series = NEIGHBOURS.stream()
                .limit(1 + parameters)
                .map(universe -> universe.distances()
                        .plus(-1, Cosmology.FIDUCIAL.distances().series()))
                .map(difference -> Arrays.copyOf(difference.series(), SERIES_TERMS))
                .toArray(double[][]::new);
        shapes = new Array2DRowRealMatrix(series);
        atKnots = new Array2DRowRealMatrix(correction.subsurveys().stream()
                .flatMap(subsurvey -> subsurvey.knots().stream())
                .map(knot -> Arrays.stream(series)
                        .mapToDouble(shape -> DistanceCurve.ofSeries(shape).at(DistanceCurve.abscissa(knot.z())))
                        .toArray())
                .toArray(double[][]::new));
    }

    /** Each has an amplitude with a unit Gaussian prior. The zero point needs none, since h0 is free. */
    public List<CurveTerm> modes() {
        RealMatrix modes =
                MatrixUtils.inverse(factor(information(precision)).getL()).multiply(shapes);
        return IntStream.range(1, modes.getRowDimension())
                .mapToObj(mode -> new CurveTerm(amplitude(mode), DistanceCurve.ofSeries(modes.getRow(mode))))
                .toList();
    }

    /**
     * The true error of the last parameter, over the one that the modes give it. Data that lean on a subsurvey more than the
     * simulation does take on more of that subsurvey's noise.
     *
     * @param objects of the data, by subsurvey
     */
    public double understatement(ToIntFunction<String> objects) {
        RealMatrix scale = MatrixUtils.createRealDiagonalMatrix(correction.subsurveys().stream()
                .flatMapToDouble(subsurvey -> subsurvey.knots().stream()
                        .mapToDouble(
                                knot -> Math.sqrt((double) objects.applyAsInt(subsurvey.name()) / subsurvey.objects())))
                .toArray());
        RealMatrix ofData = scale.multiply(precision).multiply(scale);
        RealMatrix statistical = MatrixUtils.inverse(information(ofData));
        RealMatrix response = statistical.multiply(atKnots.transpose()).multiply(ofData);
        RealMatrix real = statistical.add(response.multiply(covariance).multiplyTransposed(response));
        RealMatrix stated = statistical.add(MatrixUtils.inverse(information(precision)));
        int last = shapes.getRowDimension() - 1;
        return Math.sqrt(real.getEntry(last, last) / stated.getEntry(last, last));
    }

    private RealMatrix information(RealMatrix weights) {
        RealMatrix prior =
                MatrixUtils.createRealIdentityMatrix(shapes.getRowDimension()).scalarMultiply(1 / (REACH * REACH));
        return atKnots.transposeMultiply(weights).multiply(atKnots).add(prior);
    }

    private static CholeskyDecomposition factor(RealMatrix matrix) {
        try {
            return new CholeskyDecomposition(matrix.add(matrix.transpose()).scalarMultiply(0.5), 1, 0);
        } catch (MathIllegalArgumentException e) {
            throw new IllegalArgumentException("the covariance of the bias correction is not positive definite", e);
        }
    }

    private static Parameter amplitude(int mode) {
        Label label = new Label(NAME + " " + mode, " (σ)", "b_" + mode, "");
        return new Parameter(
                NAME + "." + mode, Parameter.Role.SYSTEMATIC, label, ParameterPrior.gaussian(0, 1), -50, 50);
    }
}

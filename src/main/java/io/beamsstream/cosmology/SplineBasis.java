package io.beamsstream.cosmology;

import io.beamsstream.Internal;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.hipparchus.analysis.polynomials.PolynomialSplineFunction;

/**
 * Natural cubic splines in ln(1 + z) through values at fixed redshifts, and straight beyond the first and last. A spline is
 * held as its pieces: four coefficients for each, in powers of the distance from where the piece starts.
 */
@Internal
public final class SplineBasis {
    private static final int TERMS = 4;

    /** Of the table that finds a piece without a search. */
    private static final int CELLS = 512;

    /** Piece p ends at knot p. The last has no end. */
    private final double[] ends;

    private final double[] starts;
    private final int[] firstPieceOfCell = new int[CELLS + 1];

    /** For each knot, the spline that is 1 there and 0 at the others. */
    private final double[][] cardinals;

    /** There must be at least three, in rising order. */
    public SplineBasis(List<Double> redshifts) {
        double[] knots = redshifts.stream().mapToDouble(DistanceCurve::abscissa).toArray();
        ends = Arrays.copyOf(knots, knots.length + 1);
        ends[knots.length] = Double.POSITIVE_INFINITY;
        starts = new double[ends.length];
        Arrays.setAll(starts, piece -> knots[Math.max(0, piece - 1)]);
        for (int cell = 0, piece = 0; cell <= CELLS; cell++) {
            while (ends[piece] < 2.0 * cell / CELLS - 1) {
                piece++;
            }
            firstPieceOfCell[cell] = piece;
        }
        cardinals = new double[knots.length][];
        Arrays.setAll(cardinals, knot -> cardinal(knots, knot));
    }

    /** The number of coefficients of a spline. */
    public int size() {
        return TERMS * ends.length;
    }

    public double[] through(double[] values) {
        double[] spline = new double[size()];
        for (int knot = 0; knot < values.length; knot++) {
            for (int i = 0; i < spline.length; i++) {
                spline[i] += values[knot] * cardinals[knot][i];
            }
        }
        return spline;
    }

    public double at(double[] spline, double abscissa) {
        int piece = pieceOf(abscissa);
        int at = TERMS * piece;
        double t = abscissa - starts[piece];
        return spline[at] + t * (spline[at + 1] + t * (spline[at + 2] + t * spline[at + 3]));
    }

    /** Adds a multiple of the derivative of {@link #at} by each coefficient. */
    public void addDerivatives(double abscissa, double weight, double[] byCoefficient) {
        int piece = pieceOf(abscissa);
        double term = weight;
        for (int power = 0; power < TERMS; power++) {
            byCoefficient[TERMS * piece + power] += term;
            term *= abscissa - starts[piece];
        }
    }

    /** The chain rule, from derivatives by the coefficients to that by the value at a knot. */
    public double byKnot(int knot, double[] byCoefficient) {
        double sum = 0;
        for (int i = 0; i < byCoefficient.length; i++) {
            sum += cardinals[knot][i] * byCoefficient[i];
        }
        return sum;
    }

    private int pieceOf(double abscissa) {
        int piece = firstPieceOfCell[Math.max(0, Math.min(CELLS, (int) ((abscissa + 1) * (CELLS / 2))))];
        while (ends[piece] < abscissa) {
            piece++;
        }
        return piece;
    }

    private double[] cardinal(double[] knots, int knot) {
        double[] values = new double[knots.length];
        values[knot] = 1;
        PolynomialSplineFunction function = new SplineInterpolator().interpolate(knots, values);
        double[] spline = new double[size()];
        for (int piece = 0; piece < ends.length; piece++) {
            double[] own = piece == 0 || piece == knots.length
                    ? new double[] {
                        function.value(starts[piece]),
                        function.polynomialSplineDerivative().value(starts[piece])
                    }
                    : function.getPolynomials()[piece - 1].getCoefficients();
            System.arraycopy(own, 0, spline, TERMS * piece, own.length);
        }
        return spline;
    }
}

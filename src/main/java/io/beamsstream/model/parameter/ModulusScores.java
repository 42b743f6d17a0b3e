package io.beamsstream.model.parameter;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.DistanceCurve;
import java.util.function.ObjDoubleConsumer;

/** Adds up objects' derivatives by μ(z), and takes them to the cosmology's parameters. */
@Internal
public final class ModulusScores {
    /** The derivatives by each coefficient of the spline, or else of the curve's series in powers of the abscissa. */
    public final double[] moments;

    private final CosmologyParameters cosmology;

    public ModulusScores(CosmologyParameters cosmology) {
        this.cosmology = cosmology;
        moments = new double[cosmology.spline == null ? DistanceCurve.SMOOTH_TERMS : cosmology.spline.size()];
    }

    public void add(double abscissa, double byModulus) {
        if (cosmology.spline != null) {
            cosmology.spline.addDerivatives(abscissa, byModulus, moments);
            return;
        }
        double term = byModulus;
        for (int power = 0; power < moments.length; power++) {
            moments[power] += term;
            term *= abscissa;
        }
    }

    public void report(ParameterValues values, ObjDoubleConsumer<Parameter> derivatives) {
        cosmology.differentiate(values, moments, derivatives);
    }
}

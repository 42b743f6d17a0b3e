package io.beamsstream.model.parameter;

import static io.beamsstream.model.ParameterPrior.uniform;
import static io.beamsstream.model.parameter.Parameter.Role.COSMOLOGY;
import static io.beamsstream.model.parameter.Parameter.Role.NUISANCE;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.CosmologyForm;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/** The parameters of one form of cosmology, and the universe that their values stand for. */
@Internal
public record CosmologyParameters(CosmologyForm form) {
    /** Leaves a derivative good to about this share of itself, and a thousand times above rounding. */
    private static final double DIFFERENCE = 1e-5;

    private static final Parameter OMEGA_M = matterUpTo(3);
    private static final Parameter FLAT_OMEGA_M = matterUpTo(1);
    private static final Parameter OMEGA_LAMBDA =
            new Parameter("omega_lambda", COSMOLOGY, Label.of("ΩΛ", "\\Omega_\\Lambda"), uniform(0, 2), -3, 3);
    private static final Parameter W0 = new Parameter("w0", COSMOLOGY, Label.of("w₀", "w_0"), uniform(-3, 0), -10, 3);
    private static final Parameter WA = new Parameter("wa", COSMOLOGY, Label.of("wₐ", "w_a"), uniform(-5, 5), -20, 10);
    private static final Parameter H0 = new Parameter(
            "h0",
            NUISANCE,
            new Label(
                    "H₀",
                    ", nuisance only (km/s/Mpc)",
                    "H_0\\,\\mathrm{(nuisance)}",
                    "Nuisance parameter, degenerate with the supernovae's absolute magnitude:"
                            + " not a measurement of the Hubble constant."),
            uniform(20, 100),
            1,
            1000);

    /** Those of every form. */
    public static final List<Parameter> ALL = List.of(OMEGA_M, OMEGA_LAMBDA, W0, WA, H0);

    /** The pairs in which contours are usually drawn, the most telling first. */
    public static final List<List<Parameter>> PLANES =
            List.of(List.of(W0, WA), List.of(OMEGA_M, W0), List.of(OMEGA_M, OMEGA_LAMBDA), List.of(OMEGA_M, H0));

    public List<Parameter> parameters() {
        return switch (form) {
            case LCDM -> List.of(OMEGA_M, OMEGA_LAMBDA, H0);
            case FLAT_LCDM -> List.of(FLAT_OMEGA_M, H0);
            case FLAT_WCDM -> List.of(FLAT_OMEGA_M, W0, H0);
            case FLAT_W0WA -> List.of(FLAT_OMEGA_M, W0, WA, H0);
        };
    }

    public Cosmology at(ParameterValues values) {
        double omegaM = values.of(OMEGA_M);
        return new Cosmology(
                omegaM, values.of(OMEGA_LAMBDA, 1 - omegaM), values.of(W0, -1), values.of(WA, 0), values.of(H0));
    }

    /**
     * The chain rule through μ(z).
     *
     * @param moments over objects, the sums of the derivative by μ times each power of the abscissa
     */
    public void differentiate(ParameterValues values, double[] moments, ObjDoubleConsumer<Parameter> derivatives) {
        double[] here = DistanceCurve.smoothPowerSeries(at(values));
        for (Parameter parameter : parameters()) {
            double[] there = DistanceCurve.smoothPowerSeries(at(values.plus(parameter, DIFFERENCE)));
            double sum = 0;
            for (int power = 0; power < here.length; power++) {
                sum += moments[power] * (there[power] - here[power]);
            }
            derivatives.accept(parameter, sum / DIFFERENCE);
        }
    }

    private static Parameter matterUpTo(double greatest) {
        return new Parameter("omega_m", COSMOLOGY, Label.of("Ωm", "\\Omega_m"), uniform(0, 1), 0, greatest);
    }
}

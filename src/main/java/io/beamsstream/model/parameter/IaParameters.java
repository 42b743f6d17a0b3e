package io.beamsstream.model.parameter;

import static io.beamsstream.model.ParameterPrior.gaussian;
import static io.beamsstream.model.ParameterPrior.logNormal;
import static io.beamsstream.model.ParameterPrior.logUniform;

import io.beamsstream.Internal;
import io.beamsstream.model.ParameterPrior;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/** The parameters of the type Ia supernovae themselves. The distance likelihood has only the first. */
@Internal
public final class IaParameters {
    public static final Parameter SIGMA_IA =
            of("sigma_ia", Label.inMagnitudes("σ Ia", "\\sigma_{\\rm Ia}"), logUniform(0.01, 0.5), 0, 100);
    public static final Parameter ALPHA = of("alpha", Label.of("α", "\\alpha"), gaussian(0.15, 0.1), -10, 10);
    public static final Parameter BETA = of("beta", Label.of("β intrinsic", "\\beta"), gaussian(2.2, 1), -100, 100);
    public static final Parameter BETA_DUST =
            of("beta_dust", Label.of("β dust", "\\beta_{\\rm dust}"), logNormal(3.5, 0.3), 0.01, 100);
    public static final Parameter TAU = of("tau", Label.inMagnitudes("τ", "\\tau"), logNormal(0.08, 0.7), 1e-4, 10);
    public static final Parameter GAMMA = of("gamma", Label.inMagnitudes("γ", "\\gamma"), gaussian(0, 0.2), -10, 10);
    public static final Parameter BETA_DUST_STEP =
            of("beta_dust_step", Label.of("ln β dust step", "\\Delta\\ln\\beta_{\\rm dust}"), gaussian(0, 0.5), -5, 5);
    public static final Parameter TAU_STEP =
            of("tau_step", Label.of("ln τ step", "\\Delta\\ln\\tau"), gaussian(0, 0.5), -5, 5);
    public static final Parameter C_MEAN = of("c_mean", Label.of("mean c", "\\bar{c}"), gaussian(-0.07, 0.1), -10, 10);
    public static final Parameter C_SD = of("c_sd", Label.of("sd of c", "\\sigma_c"), logNormal(0.05, 0.7), 1e-3, 10);
    public static final Parameter X1_SLOPE =
            of("x1_slope", Label.of("x₁ slope", "d\\bar{x}_1/dz"), gaussian(0, 1), -100, 100);
    public static final Parameter X1_SD =
            of("x1_sd", Label.of("sd of x₁", "\\sigma_{x_1}"), logNormal(1, 0.5), 1e-3, 100);

    public static final List<Parameter> ALL = List.of(
            SIGMA_IA, ALPHA, BETA, BETA_DUST, TAU, GAMMA, BETA_DUST_STEP, TAU_STEP, C_MEAN, C_SD, X1_SLOPE, X1_SD);

    private IaParameters() {}

    /** The grey scatter's, which is zero in a model that has none. */
    public static double variance(ParameterValues values) {
        double sigma = values.of(SIGMA_IA, 0);
        return sigma * sigma + (values.hasFeatures ? values.of(Features.VARIANCE) : 0);
    }

    /** Passes on the derivative by that variance. */
    public static void differentiateVariance(
            ParameterValues values, double byVariance, ObjDoubleConsumer<Parameter> derivatives) {
        derivatives.accept(SIGMA_IA, 2 * values.of(SIGMA_IA, 0) * byVariance);
        derivatives.accept(Features.VARIANCE, byVariance);
    }

    private static Parameter of(String name, Label label, ParameterPrior prior, double least, double greatest) {
        return new Parameter(name, Parameter.Role.NUISANCE, label, prior, least, greatest);
    }
}

package io.beamsstream.model.parameter;

import static io.beamsstream.model.ParameterPrior.gaussian;
import static io.beamsstream.model.ParameterPrior.uniform;
import static io.beamsstream.model.parameter.Parameter.Role.COSMOLOGY;
import static io.beamsstream.model.parameter.Parameter.Role.NUISANCE;

import io.beamsstream.Internal;
import io.beamsstream.catalog.matrix.Whitening;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.cosmology.SplineBasis;
import io.beamsstream.model.CosmologyForm;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parameters of one form of cosmology, and the universe that their values stand for. */
@Internal
public final class CosmologyParameters {
    public static final Setting<CosmologyForm> FORM = Setting.choice(
                    Section.COSMOLOGY, "cosmology", "FORM", List.of(CosmologyForm.values()), CosmologyForm.LCDM)
            .describedAs("${COMPLETION-CANDIDATES}. Default: %s.");

    /** The default's are close enough that a spline follows any smooth cosmology to a tenth of a millimagnitude. */
    public static final Setting<List<Double>> SPLINE_REDSHIFTS = Setting.numbers(
                    Section.COSMOLOGY,
                    "spline-redshifts",
                    List.of(0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.2, 1.5, 2.0, 3.0))
            .describedAs(
                    "Where the spline cosmology frees the distance. Default: 0.02, every 0.1 up to 1, then 1.2, 1.5, 2 and 3.")
            .requiring(
                    knots -> knots.size() >= 3
                            && knots.size() <= 50
                            && knots.stream().allMatch(z -> z > 0.01 && z <= Cosmology.MAX_REDSHIFT),
                    "spline-redshifts needs from 3 to 50 different redshifts, above 0.01 and at most 3")
            .applyingIf(CosmologyParameters::isSpline, "--spline-redshifts applies only to --cosmology spline");

    public static final List<Setting<?>> SETTINGS = List.of(FORM, SPLINE_REDSHIFTS);

    /** In mag: far wider than any cosmology strays, yet it keeps a redshift that has no objects in bounds. */
    public static final double SPLINE_PRIOR_SD = 1;

    private static final DistanceCurve FIDUCIAL = Cosmology.FIDUCIAL.distances();
    /** Leaves a derivative good to about this share of itself, and a thousand times above rounding. */
    private static final double DIFFERENCE = 1e-5;

    private static final Parameter OMEGA_M = matterUpTo(3);
    private static final Parameter FLAT_OMEGA_M = matterUpTo(1);
    private static final Parameter OMEGA_LAMBDA =
            new Parameter("omega_lambda", COSMOLOGY, Label.of("ΩΛ", "\\Omega_\\Lambda"), uniform(0, 2), -3, 3);
    private static final Parameter W0 = new Parameter("w0", COSMOLOGY, Label.of("w₀", "w_0"), uniform(-3, 0), -10, 3);
    private static final Parameter WA = new Parameter("wa", COSMOLOGY, Label.of("wₐ", "w_a"), uniform(-5, 5), -20, 10);
    public static final Parameter H0 = new Parameter(
            "h0",
            NUISANCE,
            new Label(
                    "Nuisance H₀",
                    " (km/s/Mpc)",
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

    private final CosmologyForm form;

    /** Null, with no offsets, unless the form is the spline. */
    final @Nullable SplineBasis spline;

    private final List<Parameter> offsets;
    private final List<CurveTerm> terms;
    private final double[] knots;

    public CosmologyParameters(Settings settings) {
        this(settings, List.of());
    }

    /** @param terms are added to the distances, and are no part of the universe */
    public CosmologyParameters(Settings settings, List<CurveTerm> terms) {
        this.terms = terms;
        form = settings.get(FORM);
        List<Double> redshifts = form == CosmologyForm.SPLINE ? settings.get(SPLINE_REDSHIFTS) : List.of();
        spline = redshifts.isEmpty() ? null : new SplineBasis(redshifts);
        offsets = redshifts.stream().map(CosmologyParameters::offsetAt).toList();
        knots = redshifts.stream().mapToDouble(DistanceCurve::abscissa).toArray();
    }

    public static boolean isSpline(Settings settings) {
        return settings.get(FORM) == CosmologyForm.SPLINE;
    }

    /** Whether it is one of {@link #ALL}, under any prior. */
    public static boolean isOfUniverse(Parameter parameter) {
        return ALL.stream().anyMatch(each -> each.name().equals(parameter.name()));
    }

    public boolean isSpline() {
        return spline != null;
    }

    public List<Parameter> parameters() {
        return switch (form) {
            case LCDM -> List.of(OMEGA_M, OMEGA_LAMBDA, H0);
            case FLAT_LCDM -> List.of(FLAT_OMEGA_M, H0);
            case FLAT_WCDM -> List.of(FLAT_OMEGA_M, W0, H0);
            case FLAT_W0WA -> List.of(FLAT_OMEGA_M, W0, WA, H0);
            // The offsets hold the zero point too, so there is no h0.
            case SPLINE -> offsets;
        };
    }

    /** Those of the terms. */
    public List<Parameter> amplitudes() {
        return terms.stream().map(CurveTerm::amplitude).toList();
    }

    /** For the spline, the universe that it is offset from. */
    public Cosmology at(ParameterValues values) {
        return isSpline() ? Cosmology.FIDUCIAL : universe(values);
    }

    static Cosmology universe(ParameterValues values) {
        double omegaM = values.of(OMEGA_M);
        return new Cosmology(
                omegaM, values.of(OMEGA_LAMBDA, 1 - omegaM), values.of(W0, -1), values.of(WA, 0), values.of(H0));
    }

    /** A spline takes the terms in at its knots, since its derivatives are known only there. */
    public DistanceCurve distances(ParameterValues values) {
        if (spline == null) {
            DistanceCurve curve = at(values).distances();
            for (CurveTerm term : termsAt(values)) {
                curve = curve.plus(values.of(term.amplitude()), term.shape().series());
            }
            return curve;
        }
        double[] atKnots = offsets.stream().mapToDouble(values::of).toArray();
        for (CurveTerm term : terms) {
            Arrays.setAll(
                    atKnots,
                    knot -> atKnots[knot]
                            + values.of(term.amplitude()) * term.shape().at(knots[knot]));
        }
        return FIDUCIAL.plus(spline, atKnots);
    }

    /** What each of the spline's offsets counts for at one redshift. Empty for any other form. */
    public double[] splineWeights(double abscissa) {
        double[] weights = new double[offsets.size()];
        if (spline != null) {
            double[] byCoefficient = new double[spline.size()];
            spline.addDerivatives(abscissa, 1, byCoefficient);
            for (int knot = 0; knot < weights.length; knot++) {
                weights[knot] = spline.byKnot(knot, byCoefficient);
            }
        }
        return weights;
    }

    /** The chain rule through μ(z), from the sums that {@link ModulusScores} keeps. */
    void differentiate(ParameterValues values, double[] moments, ObjDoubleConsumer<Parameter> derivatives) {
        if (spline != null) {
            for (int knot = 0; knot < offsets.size(); knot++) {
                double byKnot = spline.byKnot(knot, moments);
                derivatives.accept(offsets.get(knot), byKnot);
                for (CurveTerm term : terms) {
                    derivatives.accept(term.amplitude(), byKnot * term.shape().at(knots[knot]));
                }
            }
            return;
        }
        for (CurveTerm term : termsAt(values)) {
            double[] powers = term.shape().powerSeries();
            derivatives.accept(term.amplitude(), Whitening.dot(powers, moments, powers.length));
        }
        double[] here = smoothPowers(values);
        for (Parameter parameter : parameters()) {
            double[] there = smoothPowers(values.plus(parameter, DIFFERENCE));
            double sum = 0;
            for (int power = 0; power < here.length; power++) {
                sum += moments[power] * (there[power] - here[power]);
            }
            derivatives.accept(parameter, sum / DIFFERENCE);
        }
    }

    private List<CurveTerm> termsAt(ParameterValues values) {
        return values.hasFeatures
                ? Stream.concat(terms.stream(), Features.SERIES.stream()).toList()
                : terms;
    }

    private static double[] smoothPowers(ParameterValues values) {
        return DistanceCurve.ofSeries(DistanceCurve.smoothSeries(universe(values)))
                .powerSeries();
    }

    private static Parameter offsetAt(double z) {
        String shown = BigDecimal.valueOf(z).stripTrailingZeros().toPlainString();
        Label label = Label.inMagnitudes("Δμ(" + shown + ")", "\\Delta\\mu(" + shown + ")");
        return new Parameter("mu_offset." + shown, COSMOLOGY, label, gaussian(0, SPLINE_PRIOR_SD), -50, 50);
    }

    private static Parameter matterUpTo(double greatest) {
        return new Parameter("omega_m", COSMOLOGY, Label.of("Ωm", "\\Omega_m"), uniform(0, 1), 0, greatest);
    }
}

package io.beamsstream.model.parameter;

import static io.beamsstream.model.ParameterPrior.gaussian;
import static io.beamsstream.model.ParameterPrior.logUniform;
import static io.beamsstream.model.ParameterPrior.uniform;
import static io.beamsstream.model.parameter.Parameter.Role.CONTAMINANT;

import io.beamsstream.Internal;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The classifier's odds scale, and the parameters of each population of contaminants on the Hubble diagram. */
@Internal
public final class ContaminantParameters {
    public static final int MAX_POPULATIONS = 3;

    public static final Setting<ContaminantForm> FORM = Setting.choice(
                    Section.CONTAMINANTS,
                    "contaminant",
                    "FORM",
                    List.of(ContaminantForm.values()),
                    ContaminantForm.QUADRATIC)
            .describedAs(
                    "The contaminants' offset from the Ia relation: ${COMPLETION-CANDIDATES}. With none, every object counts as Ia. Default: %s.");
    public static final Setting<Integer> POPULATIONS = Setting.count(Section.CONTAMINANTS, "populations", 1)
            .describedAs("Contaminant populations, from 1 to 3. Default: %s.")
            .requiring(count -> count >= 1 && count <= MAX_POPULATIONS, "populations must be from 1 to 3");
    public static final List<Setting<?>> SETTINGS = List.of(FORM, POPULATIONS);

    /** Populations are numbered by their offset at this redshift, brightest first, which keeps them identifiable. */
    private static final double PIVOT_REDSHIFT = 0.3;

    public static final Parameter ODDS_SCALE = new Parameter(
            "A", CONTAMINANT, new Label("A", ", odds scale", "A", ""), logUniform(0.001, 1000), 1e-9, 1e9);

    /** Those of the first population, whose names have no suffix. */
    private static final OfPopulation FIRST = new OfPopulation(
            new Parameter("share", CONTAMINANT, Label.of("share", "f"), uniform(0, 1), 0, 1),
            new Parameter(
                    "sigma_non_ia",
                    CONTAMINANT,
                    Label.inMagnitudes("σ non-Ia", "\\sigma_{\\rm nonIa}"),
                    logUniform(0.05, 5),
                    0,
                    100),
            List.of(
                    coefficient(0),
                    coefficient(1),
                    coefficient(2),
                    coefficient(3),
                    // Below -1/3 the Padé form has a pole at some z ≤ 3.
                    new Parameter("d", CONTAMINANT, Label.of("d", "d"), uniform(-0.3, 5), -0.33, 1000)));

    /** Its offset is a0, a1, a2, a3 and d, of which a form has some. */
    private record OfPopulation(Parameter share, Parameter sigma, List<Parameter> offset) {
        OfPopulation numbered(int number) {
            UnaryOperator<Parameter> own =
                    each -> number == 1 ? each : each.forMember("_" + number, Integer.toString(number));
            return new OfPopulation(
                    own.apply(share), own.apply(sigma), offset.stream().map(own).toList());
        }
    }

    private final ContaminantForm form;
    private final List<OfPopulation> populations;

    public ContaminantParameters(Settings settings) {
        form = settings.get(FORM);
        populations = IntStream.rangeClosed(1, isMixture(settings) ? settings.get(POPULATIONS) : 0)
                .mapToObj(FIRST::numbered)
                .toList();
    }

    public static boolean isMixture(Settings settings) {
        return settings.get(FORM) != ContaminantForm.NONE;
    }

    public int populations() {
        return populations.size();
    }

    public List<Parameter> parameters() {
        List<Parameter> parameters = new ArrayList<>();
        for (OfPopulation population : populations) {
            // The first population has whatever share is left.
            parameters.add(parameters.isEmpty() ? ODDS_SCALE : population.share);
            parameters.add(population.sigma);
            for (int i = 0; i < FIRST.offset.size(); i++) {
                if (form.coefficients().contains(FIRST.offset.get(i).name())) {
                    parameters.add(population.offset.get(i));
                }
            }
        }
        return parameters;
    }

    /** Whether the populations are in order, and leave the first a share. */
    public boolean allows(ParameterValues values) {
        if (populations.size() < 2) {
            return true;
        }
        ContaminantPopulation[] contaminants = at(values);
        for (int k = 1; k < contaminants.length; k++) {
            if (contaminants[k - 1].offset(PIVOT_REDSHIFT) > contaminants[k].offset(PIVOT_REDSHIFT)) {
                return false;
            }
        }
        return contaminants[0].share() > 0;
    }

    public double oddsScale(ParameterValues values) {
        return values.of(ODDS_SCALE, 1);
    }

    public ContaminantPopulation[] at(ParameterValues values) {
        ContaminantPopulation[] contaminants = new ContaminantPopulation[populations.size()];
        double firstShare = 1;
        for (int k = 1; k < contaminants.length; k++) {
            firstShare -= values.of(populations.get(k).share);
        }
        for (int k = 0; k < contaminants.length; k++) {
            OfPopulation own = populations.get(k);
            contaminants[k] = new ContaminantPopulation(
                    k == 0 ? firstShare : values.of(own.share),
                    values.of(own.sigma),
                    values.of(own.offset.get(0), 0),
                    values.of(own.offset.get(1), 0),
                    values.of(own.offset.get(2), 0),
                    values.of(own.offset.get(3), 0),
                    values.of(own.offset.get(4), 0),
                    form != ContaminantForm.UNLINKED);
        }
        return contaminants;
    }

    /** Passes on the derivative by the log of the odds scale. */
    public void differentiateOdds(ParameterValues values, double byLogOdds, ObjDoubleConsumer<Parameter> derivatives) {
        derivatives.accept(ODDS_SCALE, byLogOdds / oddsScale(values));
    }

    /** Passes on one population's derivatives: by its share, its scatter, and a0, a1, a2, a3 and d. */
    public void differentiate(
            int population,
            double byShare,
            double bySigma,
            double[] byOffset,
            ObjDoubleConsumer<Parameter> derivatives) {
        OfPopulation own = populations.get(population);
        if (population == 0) {
            populations.stream().skip(1).forEach(other -> derivatives.accept(other.share, -byShare));
        } else {
            derivatives.accept(own.share, byShare);
        }
        derivatives.accept(own.sigma, bySigma);
        for (int i = 0; i < byOffset.length; i++) {
            derivatives.accept(own.offset.get(i), byOffset[i]);
        }
    }

    private static Parameter coefficient(int power) {
        return new Parameter(
                "a" + power,
                CONTAMINANT,
                Label.inMagnitudes("a" + "₀₁₂₃".charAt(power), "a_" + power),
                gaussian(0, 5),
                -1000,
                1000);
    }
}

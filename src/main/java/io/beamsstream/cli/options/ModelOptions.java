package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.SampleSpec;
import io.beamsstream.catalog.BiasTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cosmology.Blinding;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.CosmologyForm;
import io.beamsstream.model.LikelihoodForm;
import io.beamsstream.model.ModelSpec;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.PopulationSettings;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.systematics.Systematics;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of one analysis: its model and its sample. */
@Internal
@OptionGroup(Heading.MODEL)
public final class ModelOptions {
    static final String SWITCH = "true|false";

    @Option(
            names = "--likelihood",
            paramLabel = "FORM",
            description =
                    "distance, for distances that are free of selection bias; or population, which models the selection of raw SALT fits. Default: ${DEFAULT-VALUE}.")
    public LikelihoodForm likelihood = LikelihoodForm.DISTANCE;

    @OptionGroup(Heading.POPULATION)
    @Option(
            names = "--subsurvey",
            paramLabel = "NAME=DEPTH",
            split = ";",
            hideParamSyntax = true,
            description =
                    "For the population likelihood: the rough mB at which a subsurvey finds half of the supernovae, or NAME=complete. Repeatable.")
    List<String> subsurveys = new ArrayList<>();

    @OptionGroup(Heading.POPULATION)
    @Option(
            names = "--band-selection",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = SWITCH,
            description =
                    "For the population likelihood: let each limit depend on redshift and colour, as it does where a survey selects in one of its own bands.")
    @Nullable
    Boolean bandSelection;

    @OptionGroup(Heading.POPULATION)
    @Option(
            names = "--typical-errors",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = SWITCH,
            description =
                    "For the population likelihood: give each fit the errors that are typical of its subsurvey and redshift, so that brighter supernovae do not weigh more.")
    @Nullable
    Boolean typicalErrors;

    @Option(
            names = "--cosmology",
            paramLabel = "FORM",
            description = "${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
    CosmologyForm cosmology = CosmologyForm.LCDM;

    @Option(
            names = "--spline-redshifts",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            description =
                    "Where the spline cosmology frees the distance. Default: 0.02, every 0.1 up to 1, then 1.2, 1.5, 2 and 3.")
    List<Double> splineRedshifts = new ArrayList<>();

    @OptionGroup(Heading.SYSTEMATICS)
    @Option(
            names = "--systematic",
            paramLabel = "NAME",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Fit the amplitude of the objects' shifts of this name; * stands for any text. With a table, NAME=TABLE[:SCALE] makes the shifts from the same objects under that systematic. Repeatable.")
    List<String> systematics = new ArrayList<>();

    @Mixin
    ProbeOptions probes = new ProbeOptions();

    @Option(
            names = "--contaminant",
            paramLabel = "FORM",
            description =
                    "The contaminants' offset from the Ia relation: ${COMPLETION-CANDIDATES}. With none, every object counts as Ia. Default: quadratic.")
    public @Nullable ContaminantForm contaminant;

    @Option(
            names = "--populations",
            paramLabel = "N",
            description = "Contaminant populations, from 1 to 3. Default: ${DEFAULT-VALUE}.")
    int populations = 1;

    @Option(
            names = "--total-errors",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = SWITCH,
            description = "muErr already holds intrinsic scatter and redshift error, as in published Hubble diagrams.")
    boolean totalErrors;

    @Option(
            names = "--prior",
            paramLabel = "NAME=PRIOR",
            split = ";",
            hideParamSyntax = true,
            description =
                    "uniform(LOW,HIGH), log-uniform(LOW,HIGH), gaussian(MEAN,SD), log-normal(MEDIAN,SD_OF_LOG) or fixed(VALUE), as in 'omega_m=gaussian(0.31,0.01)'. Repeatable.")
    Map<String, String> priors = new LinkedHashMap<>();

    @OptionGroup(Heading.COMPARISONS)
    @Option(
            names = "--compare-contaminants",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = SWITCH,
            description = "Run the --compared-forms together, and report the evidence for each.")
    @Nullable
    Boolean compareContaminants;

    @OptionGroup(Heading.COMPARISONS)
    @Option(
            names = "--compared-forms",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            description = "The contaminant forms to compare. Default: linear,quadratic,cubic,pade.")
    List<ContaminantForm> comparedForms = new ArrayList<>();

    @OptionGroup(Heading.DISTANCES)
    @Option(
            names = "--alpha",
            paramLabel = "X",
            description = "Stretch coefficient for SALT fits. Default: ${DEFAULT-VALUE}.")
    double alpha = SampleSpec.DEFAULT.alpha();

    @OptionGroup(Heading.DISTANCES)
    @Option(
            names = "--beta",
            paramLabel = "X",
            description = "Colour coefficient for SALT fits. Default: ${DEFAULT-VALUE}.")
    double beta = SampleSpec.DEFAULT.beta();

    @OptionGroup(Heading.DISTANCES)
    @Option(
            names = "--mass-step",
            paramLabel = "MAG",
            description = "Host-mass step for SALT fits. Default: ${DEFAULT-VALUE}.")
    double massStep = SampleSpec.DEFAULT.massStep();

    @OptionGroup(Heading.DISTANCES)
    @Option(
            names = "--mass-split",
            paramLabel = "LOGMASS",
            description = "Where the host-mass step is. Default: ${DEFAULT-VALUE}.")
    double massSplit = SampleSpec.DEFAULT.massSplit();

    @Option(
            names = "--peculiar-velocity",
            paramLabel = "KM/S",
            description = "Scatter of the hosts' velocities. Default: ${DEFAULT-VALUE}.")
    double peculiarVelocity = SampleSpec.DEFAULT.peculiarVelocity();

    @OptionGroup(Heading.DISTANCES)
    @Option(
            names = "--bias-table",
            paramLabel = "FILE",
            description = "Selection bias, in columns survey, z and muBias, for objects that carry none.")
    @Nullable
    Path biasTable;

    @OptionGroup(Heading.SAMPLE)
    @Option(
            names = "--sample",
            paramLabel = "KIND",
            description =
                    "all; spectro (confirmed Ia); or cut (those, and P above --min-p). The last two are fitted as pure Ia. Default: ${DEFAULT-VALUE}.")
    SampleSpec.Kind sample = SampleSpec.DEFAULT.kind();

    @OptionGroup(Heading.SAMPLE)
    @Option(
            names = "--min-p",
            paramLabel = "P",
            description = "The cut sample takes objects above this probability. Default: ${DEFAULT-VALUE}.")
    double minP = SampleSpec.DEFAULT.minP();

    @OptionGroup(Heading.SAMPLE)
    @Option(
            names = "--clip",
            paramLabel = "SIGMAS",
            description = "Clip the cut sample about its running mean; 5 is usual. Default: off.")
    double clip = SampleSpec.DEFAULT.clip();

    @OptionGroup(Heading.SAMPLE)
    @Option(
            names = "--blind-confirmed",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = SWITCH,
            description = "Take confirmed objects by their classifier's P, like any other.")
    public boolean blind;

    @OptionGroup(Heading.SAMPLE)
    @Option(
            names = "--min-z",
            paramLabel = "Z",
            description = "Cut objects at or below this. Default: ${DEFAULT-VALUE}.")
    double minZ = SampleSpec.DEFAULT.minZ();

    @OptionGroup(Heading.SAMPLE)
    @Option(names = "--max-z", paramLabel = "Z", description = "Cut objects above this. Default: ${DEFAULT-VALUE}.")
    double maxZ = SampleSpec.DEFAULT.maxZ();

    @OptionGroup(Heading.SAMPLE)
    @Option(
            names = "--cut",
            paramLabel = "CONDITION",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Keep only objects that meet it, as in 'FITPROB>0.01'. Any numeric field will do. Repeatable.")
    List<String> cuts = new ArrayList<>();

    private @Nullable ModelOptions parent;

    /** Options that start out as these do. Their priors and cuts add to these, and they compare nothing unless asked. Any subsurveys, systematics or spline redshifts of their own replace these. */
    ModelOptions child() {
        ModelOptions child = new ModelOptions();
        child.parent = this;
        child.likelihood = likelihood;

        child.cosmology = cosmology;
        child.populations = populations;
        child.totalErrors = totalErrors;
        child.alpha = alpha;
        child.beta = beta;
        child.massStep = massStep;
        child.massSplit = massSplit;
        child.peculiarVelocity = peculiarVelocity;
        child.biasTable = biasTable;
        child.sample = sample;
        child.minP = minP;
        child.clip = clip;
        child.blind = blind;
        child.minZ = minZ;
        child.maxZ = maxZ;
        return child;
    }

    public AnalysisSpec toSpec(String name, Blinding blinding, Consumer<String> warnings)
            throws IOException, TableException {
        List<String> allCuts = new ArrayList<>(cuts);
        Map<String, ParameterPrior> allPriors = new HashMap<>();
        if (parent != null) {
            allCuts.addAll(parent.cuts);
            parent.parsePriors(allPriors);
        }
        parsePriors(allPriors);
        PopulationSettings population = PopulationSettings.NONE;
        if (likelihood == LikelihoodForm.POPULATION) {
            leaveOutDistanceSettings();
            Map<String, Double> depths = new HashMap<>();
            SubsurveyDepths.parse(ownOrInherited(options -> options.subsurveys), depths);
            population = new PopulationSettings(
                    depths, inherited(options -> options.bandSelection), inherited(options -> options.typicalErrors));
        }
        List<Double> knots = ownOrInherited(options -> options.splineRedshifts);
        List<String> patterns = ownOrInherited(options -> options.systematics).stream()
                .map(text -> SystematicOption.parse(text).name())
                .filter(pattern -> !pattern.isEmpty() && !pattern.equals(SystematicOption.NONE))
                .toList();
        // A spline has no use for the probes that it would inherit.
        ProbeOptions inherited =
                parent == null || cosmology == CosmologyForm.SPLINE ? new ProbeOptions() : parent.probes;
        return new AnalysisSpec(
                name,
                new ModelSpec(
                        cosmology,
                        form(),
                        populations,
                        totalErrors,
                        allPriors,
                        likelihood,
                        population,
                        knots.isEmpty() ? CosmologyParameters.SPLINE_REDSHIFTS : knots,
                        Systematics.of(patterns),
                        probes.read(inherited, warnings),
                        blinding),
                new SampleSpec(
                        sample,
                        minP,
                        clip,
                        blind,
                        minZ,
                        maxZ,
                        allCuts,
                        alpha,
                        beta,
                        massStep,
                        massSplit,
                        peculiarVelocity,
                        readBiasTable(warnings)),
                rivals());
    }

    ContaminantForm form() {
        if (contaminant != null) {
            return contaminant;
        }
        if (sample != SampleSpec.Kind.ALL) {
            return ContaminantForm.NONE;
        }
        return parent == null || parent.contaminant == null ? ContaminantForm.QUADRATIC : parent.contaminant;
    }

    /** Those that were given for this analysis itself. */
    List<String> populationOptions() {
        List<String> given = new ArrayList<>();
        Map.of(
                        "--subsurvey",
                        !subsurveys.isEmpty(),
                        "--band-selection",
                        bandSelection != null,
                        "--typical-errors",
                        typicalErrors != null)
                .forEach((option, present) -> given.addAll(present ? List.of(option) : List.of()));
        return given.stream().sorted().toList();
    }

    private <E> List<E> ownOrInherited(Function<ModelOptions, List<E>> option) {
        return option.apply(option.apply(this).isEmpty() && parent != null ? parent : this);
    }

    private boolean inherited(Function<ModelOptions, @Nullable Boolean> option) {
        Boolean own = option.apply(this);
        return own != null ? own : parent != null && parent.inherited(option);
    }

    /** An analysis may inherit such a setting, as it may a prior that it has no use for. Its own is refused. */
    private void leaveOutDistanceSettings() {
        ModelOptions inherited = parent == null ? new ModelOptions() : parent;
        refuseIf(totalErrors && !inherited.totalErrors, "--total-errors", "fits the scatter itself");
        refuseIf(!Objects.equals(biasTable, inherited.biasTable), "--bias-table", "models the selection itself");
        refuseIf(massStep != 0 && massStep != inherited.massStep, "--mass-step", "fits the step as gamma");
        totalErrors = false;
        biasTable = null;
        massStep = 0;
    }

    private static void refuseIf(boolean given, String option, String reason) {
        if (given) {
            throw new IllegalArgumentException(
                    option + " does not apply to the population likelihood, which " + reason);
        }
    }

    private List<ContaminantForm> rivals() {
        return Boolean.TRUE.equals(compareContaminants) && comparedForms.isEmpty()
                ? List.of(
                        ContaminantForm.LINEAR, ContaminantForm.QUADRATIC, ContaminantForm.CUBIC, ContaminantForm.PADE)
                : comparedForms;
    }

    private void parsePriors(Map<String, ParameterPrior> into) {
        priors.forEach((name, text) -> {
            try {
                into.put(name.strip(), ParameterPrior.parse(text));
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException("--prior for " + UserText.quote(name) + ": " + e.getMessage(), e);
            }
        });
    }

    private BiasTable readBiasTable(Consumer<String> warnings) throws IOException, TableException {
        if (biasTable == null) {
            return BiasTable.EMPTY;
        }
        try (InputStream input = UserFiles.open(biasTable)) {
            return BiasTable.read(biasTable.toString(), input, warnings);
        }
    }
}

package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.AnalysisSettings;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.CorrectionSettings;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.analysis.sample.Cuts;
import io.beamsstream.analysis.sample.SampleRules;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cli.CommandParser;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.model.biascor.BiasCorrection;
import io.beamsstream.model.biascor.Biascor;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.model.population.PopulationForm;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import io.beamsstream.model.systematics.Systematics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;

/** The options that {@code fit} and the service share: which analyses to run, and how to sample them. */
@Internal
@OptionGroup(Heading.SAMPLER)
public final class AnalysisOptions {
    /** Each one adds a sampler and a copy of the Hubble diagram. */
    private static final int MAX_ANALYSES = 32;

    private static final int MAX_THREADS = 1024;

    @Mixin
    ModelOptions main;

    @Mixin
    public BlindingOptions blinding;

    @OptionGroup(Heading.COMPARISONS)
    @Option(
            names = "--compare-samples",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = ModelOptions.SWITCH,
            description = "Add the analyses 'spectro' and 'cut', the two traditional samples.")
    @Nullable
    Boolean compareSamples;

    @OptionGroup(Heading.COMPARISONS)
    @Option(
            names = "--analysis",
            paramLabel = "'NAME OPTION...'",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Add an analysis that differs from 'main' in its model or sample, as in 'wcdm --cosmology flat-wcdm'. Repeatable.")
    List<String> others = new ArrayList<>();

    @Option(names = "--particles", paramLabel = "N", description = "For each posterior. Default: ${DEFAULT-VALUE}.")
    int particles = SamplerSpec.DEFAULT_PARTICLES;

    @Option(names = "--seed", paramLabel = "N", description = "Of the sampler. Default: ${DEFAULT-VALUE}.")
    public long seed = 1;

    @Option(names = "--threads", paramLabel = "N", description = "To compute on. Default: one for each core.")
    int threads = Runtime.getRuntime().availableProcessors();

    /** By analysis, the settings that were given for it. Each is read once, since its files may be pipes. */
    private final Map<String, Settings> given = new HashMap<>();

    private final List<String> warningsOfFiles = new ArrayList<>();

    private Predicate<Setting<?>> wanted = setting -> true;

    /** The main analysis first. */
    public List<AnalysisSpec> analyses(Consumer<String> warnings) throws IOException, TableException {

        if (!depthsOfCorrection().isEmpty()
                && ownSettings().values().stream()
                        .anyMatch(each -> each.get(AnalysisSettings.LIKELIHOOD).modelsSelection())) {
            defaultSubsurveys(depthsOfCorrection());
        }
        List<AnalysisSpec> specs = perhapsWithoutSubsurveys(warnings);
        if (specs.stream().anyMatch(AnalysisOptions::lacksSubsurveys)) {
            throw new IllegalArgumentException(
                    "the population likelihood needs each subsurvey's depth, as --subsurvey NAME=DEPTH or NAME=complete."
                            + " fit prints those options for a table");
        }
        return specs;
    }

    /** For a command that can find depths for itself. */
    public List<AnalysisSpec> perhapsWithoutSubsurveys(Consumer<String> warnings) throws IOException, TableException {
        Map<String, Settings> own = ownSettings();
        warningsOfFiles.forEach(warnings);
        if (main().get(Cuts.CLIP) > 0
                && own.values().stream().noneMatch(each -> each.get(Cuts.KIND) == Cuts.Kind.CUT)) {
            throw new IllegalArgumentException(
                    "--clip applies only to the cut sample: add --sample cut or --compare-samples");
        }
        List<AnalysisSpec> specs = AnalysisSettings.resolve(own, warnings);
        for (AnalysisSpec spec : specs) {
            if (!lacksSubsurveys(spec)) {
                requireUsablePriors(spec, Objects.requireNonNull(own.get(spec.name())));
            }
        }
        return specs;
    }

    /** Takes depths from a table for the analyses that need some and were given none. */
    public List<AnalysisSpec> withDepthsFrom(
            Catalog table, Path file, List<AnalysisSpec> analyses, Consumer<String> notes)
            throws IOException, TableException {
        Optional<AnalysisSpec> lacking =
                analyses.stream().filter(AnalysisOptions::lacksSubsurveys).findFirst();
        if (lacking.isEmpty()) {
            return analyses;
        }
        Map<String, Double> depths =
                SubsurveyDepths.of(table, AnalysisDefinition.of(lacking.get()).rules());
        if (depths.isEmpty()) {
            throw new IllegalArgumentException(
                    file
                            + ": the population likelihood reads SALT fits (x0, x1, c and their errors), and no row that passes the cuts has one");
        }
        Map<String, Double> ofCorrection = depthsOfCorrection();
        depths.replaceAll(ofCorrection::getOrDefault);
        defaultSubsurveys(depths);
        List<AnalysisSpec> declared = analyses(warning -> {});
        notes.accept(
                "Each subsurvey's depth is " + (ofCorrection.isEmpty() ? "" : "that of the bias correction, or else ")
                        + "its 90th percentile of mB. To repeat this: " + SubsurveyDepths.asOptions(depths));
        return declared;
    }

    /** The settings that were given for the main analysis, and so for those that inherit them. */
    public Settings main() throws IOException, TableException {
        return read(AnalysisSpec.MAIN, main);
    }

    public <T> void set(Setting<T> setting, T value) throws IOException, TableException {
        given.put(AnalysisSpec.MAIN, main().with(setting, value));
    }

    /** For every analysis that names none of its own, unless the user has named some. */
    public void defaultSubsurveys(Map<String, Double> depths) throws IOException, TableException {
        if (!main().has(PopulationForm.SUBSURVEYS)) {
            set(PopulationForm.SUBSURVEYS, new TreeMap<>(depths));
        }
    }

    /** Those that any analysis names, which no output may replace. */
    public List<Path> files() {
        return named().values().stream()
                .flatMap(options -> AnalysisSettings.ALL.stream()
                        .filter(setting -> setting.syntax.type() == Path.class)
                        .flatMap(setting -> options.words(setting).stream()))
                .map(Path::of)
                .toList();
    }

    /** Of every analysis, those that name a table. */
    public List<SystematicOption> variants() {
        return SystematicOption.withTables(named().values().stream()
                .flatMap(options -> options.words(Systematics.PATTERNS).stream())
                .toList());
    }

    /** For the command that makes a correction, whose own output a configuration may already name. */
    public void keepOnlyUncorrectedMain(Consumer<String> notes) {
        if (named().size() > 1) {
            notes.accept(
                    "The correction is for the analysis main. Others can share it only if they differ in what it does not depend on");
        }
        wanted = setting -> setting != Biascor.SETTING;
        others.clear();
        compareSamples = false;
    }

    /** Adds an analysis with a spline, unless there is one. */
    public void includeSpline() throws IOException, TableException {
        if (ownSettings().values().stream().noneMatch(CosmologyParameters::isSpline)) {
            others.add("spline --cosmology spline");
        }
    }

    /** Adds the analysis that ignores selection, to show its bias, unless the user has named others. */
    public void includeBiased() {
        if (others.isEmpty()) {
            others.add("biased --likelihood distance --biascor none");
        }
    }

    /** Turns on the comparisons that the user has not spoken of, where they fit the rest of the options. */
    public void compareByDefault() throws IOException, TableException {
        Settings own = main();
        // Six posteriors of many parameters would be more than two cores can follow.
        boolean mixture = ContaminantParameters.isMixture(own)
                && own.get(Cuts.KIND) == Cuts.Kind.ALL
                && !own.get(AnalysisSettings.LIKELIHOOD).modelsSelection()
                && !own.has(Systematics.PATTERNS)
                && !own.has(Biascor.SETTING)
                && !CosmologyParameters.isSpline(own);
        if (compareSamples == null) {
            compareSamples = mixture && others.isEmpty();
        }
        if (!own.has(AnalysisSettings.COMPARE_CONTAMINANTS)) {
            set(AnalysisSettings.COMPARE_CONTAMINANTS, mixture && own.get(ContaminantParameters.POPULATIONS) == 1);
        }
    }

    public SamplerSpec sampler(SamplerSpec.Method method, int refreshEvery, @Nullable Duration refreshInterval) {
        return new SamplerSpec(method, particles, seed, refreshEvery, refreshInterval);
    }

    public int threads() {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new IllegalArgumentException("threads must be from 1 to " + MAX_THREADS + ", not " + threads);
        }
        return threads;
    }

    private Map<String, Double> depthsOfCorrection() throws IOException, TableException {
        BiasCorrection correction = main().get(Biascor.SETTING).correction();
        return correction == null ? Map.of() : CorrectionSettings.depths(correction);
    }

    private static boolean lacksSubsurveys(AnalysisSpec spec) {
        return spec.likelihood().settings().contains(PopulationForm.SUBSURVEYS)
                && spec.get(PopulationForm.SUBSURVEYS).isEmpty();
    }

    private Map<String, Settings> ownSettings() throws IOException, TableException {
        if (blinding.blinding().isOn()) {
            set(SampleRules.BLINDING, blinding.blinding());
        }
        Map<String, Settings> own = new LinkedHashMap<>();
        for (Map.Entry<String, ModelOptions> analysis : named().entrySet()) {
            own.put(analysis.getKey(), read(analysis.getKey(), analysis.getValue()));
        }
        return own;
    }

    private Settings read(String name, ModelOptions options) throws IOException, TableException {
        Settings settings = given.get(name);
        try {
            settings = settings != null ? settings : options.read(UserFiles.inputs(warningsOfFiles::add), wanted);
        } catch (IllegalArgumentException e) {
            throw options == main ? e : faultOf(name, e);
        }
        given.put(name, settings);
        return settings;
    }

    private Map<String, ModelOptions> named() {
        List<String> definitions = new ArrayList<>(
                Boolean.TRUE.equals(compareSamples)
                        ? List.of("spectro --sample spectro", "cut --sample cut")
                        : List.of());
        others.stream().filter(definition -> !definition.isBlank()).forEach(definitions::add);
        if (definitions.size() >= MAX_ANALYSES) {
            throw new IllegalArgumentException(
                    "there are " + (definitions.size() + 1) + " analyses; the limit is " + MAX_ANALYSES);
        }
        Map<String, ModelOptions> named = new LinkedHashMap<>(Map.of(AnalysisSpec.MAIN, main));
        for (String definition : definitions) {
            String[] words = AnalysisWords.of(definition);
            ModelOptions options = new ModelOptions();
            try {
                CommandParser.of(options).parseArgs(Arrays.copyOfRange(words, 1, words.length));
            } catch (ParameterException e) {
                throw faultOf(words[0], e);
            }
            if (named.put(words[0], options) != null) {
                throw new IllegalArgumentException("two analyses are named " + UserText.quote(words[0]));
            }
        }
        return named;
    }

    private static IllegalArgumentException faultOf(String analysis, RuntimeException cause) {
        return new IllegalArgumentException("analysis " + UserText.quote(analysis) + ": " + cause.getMessage(), cause);
    }

    /** An analysis may inherit a prior that it has no use for, but its own must name its parameters. */
    private static void requireUsablePriors(AnalysisSpec spec, Settings own) {
        Set<String> parameters = new LinkedHashSet<>();
        AnalysisDefinition.of(spec.withEveryParameter())
                .models()
                .forEach(model -> parameters.addAll(model.prior().priors().keySet()));
        for (String name : own.get(JointPrior.PRIORS).keySet()) {
            if (!parameters.contains(name)) {
                throw new IllegalArgumentException("--prior names %s, but the parameters of %s are %s"
                        .formatted(UserText.quote(name), spec.name(), String.join(", ", parameters)));
            }
        }
    }
}

package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.SampleSpec;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Contents;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cli.Main;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.CosmologyForm;
import io.beamsstream.model.LikelihoodForm;
import io.beamsstream.model.systematics.Systematics;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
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
    public ModelOptions main;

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

    /** The main analysis first. */
    public List<AnalysisSpec> analyses(Consumer<String> warnings) throws IOException, TableException {
        List<AnalysisSpec> specs = perhapsWithoutSubsurveys(warnings);
        if (specs.stream().anyMatch(AnalysisOptions::lacksSubsurveys)) {
            throw new IllegalArgumentException(
                    "the population likelihood needs each subsurvey's depth, as --subsurvey NAME=DEPTH or NAME=complete."
                            + " fit prints those options for a table");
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
                SubsurveyDepths.of(table, AnalysisDefinition.of(lacking.get()).selection());
        if (depths.isEmpty()) {
            throw new IllegalArgumentException(
                    file
                            + ": the population likelihood reads SALT fits (x0, x1, c and their errors), and no row that passes the cuts has one");
        }
        defaultSubsurveys(depths);
        List<AnalysisSpec> declared = analyses(warning -> {});
        notes.accept("Each subsurvey's depth is its 90th percentile of mB. To repeat this: "
                + SubsurveyDepths.asOptions(depths));
        return declared;
    }

    private static boolean lacksSubsurveys(AnalysisSpec spec) {
        return spec.model().likelihood() == LikelihoodForm.POPULATION
                && spec.model().population().subsurveys().isEmpty();
    }

    /** For every analysis that names none of its own, unless the user has named some. */
    public void defaultSubsurveys(Map<String, Double> depths) {
        if (main.subsurveys.isEmpty()) {

            main.subsurveys = SubsurveyDepths.asWords(depths);
        }
    }

    /** Of every analysis, those that name a table. */
    public List<SystematicOption> variants() {
        return SystematicOption.withTables(named().values().stream()
                .flatMap(options -> options.systematics.stream())
                .toList());
    }

    /** Adds an analysis with a spline, unless there is one. */
    public void includeSpline() {
        if (named().values().stream().noneMatch(options -> options.cosmology == CosmologyForm.SPLINE)) {
            others.add("spline --cosmology spline");
        }
    }

    /** Adds the analysis that ignores selection, to show its bias, unless the user has named others. */
    public void includeBiased() {
        if (others.isEmpty()) {
            others.add("biased --likelihood distance");
        }
    }

    private Map<String, ModelOptions> named() {
        Map<String, ModelOptions> named = new LinkedHashMap<>(Map.of(AnalysisSpec.MAIN, main));
        for (String definition : definitions()) {
            // Blanks inside a prior's brackets do not separate words.
            String[] words = definition.strip().split("\\s+(?![^(]*\\))", -1);
            if (named.put(words[0], parse(words)) != null) {
                throw new IllegalArgumentException("two analyses are named " + UserText.quote(words[0]));
            }
        }
        if (named.size() > MAX_ANALYSES) {
            throw new IllegalArgumentException("there are " + named.size() + " analyses; the limit is " + MAX_ANALYSES);
        }
        return named;
    }

    /** For a command that can find depths for itself. */
    public List<AnalysisSpec> perhapsWithoutSubsurveys(Consumer<String> warnings) throws IOException, TableException {
        Map<String, ModelOptions> named = named();
        List<AnalysisSpec> specs = new ArrayList<>();
        for (Map.Entry<String, ModelOptions> analysis : named.entrySet()) {
            AnalysisSpec spec = analysis.getValue().toSpec(analysis.getKey(), blinding.blinding(), warnings);
            if (!lacksSubsurveys(spec)) {
                requireUsablePriors(spec, analysis.getValue());
            }
            specs.add(spec);
        }
        for (ModelOptions options : named.values()) {
            Collection<ModelOptions> heirs = options == main ? named.values() : List.of(options);
            if (!options.splineRedshifts.isEmpty()
                    && heirs.stream().noneMatch(each -> each.cosmology == CosmologyForm.SPLINE)) {
                throw new IllegalArgumentException("--spline-redshifts applies only to --cosmology spline");
            }
            if (!options.populationOptions().isEmpty()
                    && heirs.stream().noneMatch(each -> each.likelihood == LikelihoodForm.POPULATION)) {
                throw new IllegalArgumentException(
                        options.populationOptions().get(0) + " applies only to --likelihood population");
            }
        }
        if (main.clip > 0 && specs.stream().noneMatch(spec -> spec.sample().kind() == SampleSpec.Kind.CUT)) {
            throw new IllegalArgumentException(
                    "--clip applies only to the cut sample: add --sample cut or --compare-samples");
        }
        return specs;
    }

    /** Turns on the comparisons that the user has not spoken of, where they fit the rest of the options. */
    public void compareByDefault() {
        // Six posteriors of many parameters would be more than two cores can follow.
        boolean mixture = main.form() != ContaminantForm.NONE
                && main.likelihood == LikelihoodForm.DISTANCE
                && main.systematics.isEmpty()
                && main.cosmology != CosmologyForm.SPLINE;
        if (compareSamples == null) {
            compareSamples = mixture && others.isEmpty();
        }
        if (main.compareContaminants == null) {
            main.compareContaminants = mixture && main.populations == 1;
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

    private List<String> definitions() {
        List<String> definitions = new ArrayList<>(
                Boolean.TRUE.equals(compareSamples)
                        ? List.of("spectro --sample spectro", "cut --sample cut")
                        : List.of());
        others.stream().filter(definition -> !definition.isBlank()).forEach(definitions::add);
        return definitions;
    }

    private ModelOptions parse(String[] words) {
        ModelOptions options = main.child();
        try {
            Main.parser(options).parseArgs(Arrays.copyOfRange(words, 1, words.length));
        } catch (ParameterException e) {
            throw new IllegalArgumentException("analysis " + UserText.quote(words[0]) + ": " + e.getMessage(), e);
        }
        return options;
    }

    /** An analysis may inherit a prior that it has no use for, but its own must name its parameters. */
    private static void requireUsablePriors(AnalysisSpec spec, ModelOptions options) {
        Set<String> parameters = new LinkedHashSet<>();
        var possible = new Contents(
                Systematics.namedBy(options.priors.keySet().stream().map(String::strip)),
                spec.model().population().subsurveys().keySet());
        AnalysisDefinition.of(spec.among(possible))
                .models()
                .forEach(model -> parameters.addAll(model.prior().priors().keySet()));
        for (String name : options.priors.keySet()) {
            if (!parameters.contains(name.strip())) {
                throw new IllegalArgumentException("--prior names %s, but the parameters of %s are %s"
                        .formatted(UserText.quote(name), spec.name(), String.join(", ", parameters)));
            }
        }
    }
}

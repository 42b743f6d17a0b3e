package io.beamsstream.analysis;

import io.beamsstream.Internal;
import io.beamsstream.analysis.sample.Cuts;
import io.beamsstream.analysis.sample.NamedFields;
import io.beamsstream.analysis.sample.SampleRules;
import io.beamsstream.catalog.Contents;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cosmology.Blinding;
import io.beamsstream.model.BeamsModel;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.LikelihoodForm;
import io.beamsstream.model.ModelSpec;
import io.beamsstream.model.biascor.BiasCorrection;
import io.beamsstream.model.biascor.Biascor;
import io.beamsstream.model.classifier.Classifications;
import io.beamsstream.model.external.OtherProbes;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.population.PopulationForm;
import io.beamsstream.model.redshift.RedshiftParameters;
import io.beamsstream.model.settings.InputFiles;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import io.beamsstream.model.systematics.Systematics;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One named analysis of the catalogue.
 *
 * @param contents what in the catalogue has parameters of its own under these settings
 */
public record AnalysisSpec(
        String name, @Internal Settings settings, @Internal Contents contents) {
    /** The analysis that is meant when none is named. */
    public static final String MAIN = "main";

    @Internal
    public AnalysisSpec {
        if (!name.matches("[a-z0-9][a-z0-9-]{0,39}")) {
            throw new IllegalArgumentException(UserText.quote(name)
                    + " cannot name an analysis: use up to 40 lower-case letters, digits and hyphens");
        }
        Cuts.requireRange(settings.get(Cuts.MIN_Z), settings.get(Cuts.MAX_Z));
        boolean mixture = ContaminantParameters.isMixture(settings);
        if (settings.get(Cuts.KIND) != Cuts.Kind.ALL && mixture) {
            throw new IllegalArgumentException(
                    "the " + settings.get(Cuts.KIND) + " sample is fitted as pure Ia, so its contaminant must be none");
        }
        if (!comparedForms(settings).isEmpty() && !mixture) {
            throw new IllegalArgumentException("contaminant forms cannot be compared while the contaminant is none");
        }
        if (OtherProbes.any(settings) && settings.get(SampleRules.BLINDING).isOn()) {
            throw new IllegalArgumentException("--bao and --cmb cannot be used while blinded: their results are public,"
                    + " and would give the offset away. Add them after unblinding");
        }
        contents = new Contents(
                Systematics.namesIn(contents.systematics(), settings.get(Systematics.PATTERNS)),
                settings.get(PopulationForm.SUBSURVEYS).keySet().stream()
                        .filter(contents.photometricSubsurveys()::contains)
                        .toList(),
                mixture && settings.get(Cuts.P_COLUMN).isEmpty() ? List.copyOf(contents.classifiers()) : List.of());
    }

    /** @deprecated use {@link #of}, which takes every option */
    @Deprecated
    public AnalysisSpec(String name, ModelSpec model, SampleSpec sample, List<ContaminantForm> rivals) {
        this(
                name,
                model.settings().over(sample.settings()).with(AnalysisSettings.COMPARED_FORMS, List.copyOf(rivals)),
                Contents.NONE);
    }

    /**
     * An analysis as its options describe it.
     *
     * @param options as in a configuration file, but without {@code beams.}: {@code cut} may be {@code x1>-3;x1<3}
     * @param warnings hears of anything doubtful in them, or in the files that they name
     */
    public static AnalysisSpec of(String name, Map<String, String> options, Consumer<String> warnings)
            throws IOException, TableException {
        Settings given = Settings.DEFAULTS;
        for (Map.Entry<String, String> option : options.entrySet()) {
            Setting<?> setting = Setting.oneOf(AnalysisSettings.ALL, option.getKey());
            String separator = setting.syntax.separator();
            List<String> words = separator.isEmpty()
                    ? List.of(option.getValue())
                    : List.of(option.getValue().split(separator, -1));
            given = given.withWords(setting, words, new InputFiles(Files::newInputStream, file -> file, warnings));
        }
        if (!given.get(Biascor.SETTING).tables().isEmpty()) {
            throw new IllegalArgumentException("biascor must name a file that beams biascor has made");
        }
        return AnalysisSettings.resolve(Map.of(name, given), warnings).get(0);
    }

    /** @deprecated it holds only the first options that a model had */
    @Deprecated
    public ModelSpec model() {
        return ModelSpec.of(settings);
    }

    /** @deprecated it holds only the first options that a sample had */
    @Deprecated
    public SampleSpec sample() {
        return SampleSpec.of(settings);
    }

    /**
     * The analysis's own model first, then its rivals, under the distance likelihood.
     *
     * @deprecated as {@link BeamsModel} is
     */
    @Deprecated
    public List<BeamsModel> models() {
        return forms().stream()
                .map(form -> new BeamsModel(ModelSpec.of(settingsOf(form))))
                .toList();
    }

    /** The other contaminant forms that run beside the analysis's own, for their evidence. */
    public List<ContaminantForm> rivals() {
        return comparedForms(settings).stream()
                .filter(form -> form != get(ContaminantParameters.FORM))
                .distinct()
                .sorted()
                .toList();
    }

    /** The first of this analysis's cuts that an object fails, or null. Clipping depends on the others, and is not one. */
    public Function<Measurement, @Nullable String> cuts() {
        SampleRules<?> rules = new SampleRules<>(
                settings, likelihood(), likelihood().likelihood(settings, contents, new CosmologyParameters(settings)));
        return measurement -> Objects.toString(rules.failedCut(new ObjectId("", ""), measurement), null);
    }

    /** Whether one of these analyses reads the probability of an object that has no spectrum. */
    public static boolean needProbability(List<AnalysisSpec> analyses) {
        return analyses.stream().anyMatch(spec -> spec.readsProbability() && !spec.hasDefaultProbability());
    }

    /** What a table must hold for these analyses. */
    @Internal
    public static TableOptions.Probability probabilityFor(List<AnalysisSpec> analyses) {
        if (analyses.stream().noneMatch(AnalysisSpec::readsProbability)) {
            return TableOptions.Probability.NOT_NEEDED;
        }
        return anyHasDefaultProbability(analyses) ? TableOptions.Probability.OPTIONAL : TableOptions.Probability.NEEDED;
    }

    @Internal
    public static boolean anyHasDefaultProbability(List<AnalysisSpec> analyses) {
        return analyses.stream().anyMatch(AnalysisSpec::hasDefaultProbability);
    }

    private boolean hasDefaultProbability() {
        return get(Cuts.DEFAULT_P) > 0;
    }

    private boolean readsProbability() {
        return (isMixture() || get(Cuts.KIND) == Cuts.Kind.CUT)
                && get(Cuts.P_COLUMN).isEmpty();
    }

    /** Whether they read it, and none of them could use such an object without it. */
    @Internal
    public static boolean allNeedProbability(List<AnalysisSpec> analyses) {
        return probabilityFor(analyses) == TableOptions.Probability.NEEDED
                && analyses.stream()
                        .allMatch(spec -> (spec.isMixture() || spec.get(Cuts.KIND) != Cuts.Kind.ALL)
                                && spec.get(Cuts.P_COLUMN).isEmpty());
    }

    /** The fields that any of these analyses cuts on, splits by, or takes its probability from. */
    public static Set<String> cutFields(List<AnalysisSpec> analyses) {
        return analyses.stream().flatMap(spec -> NamedFields.in(spec.settings)).collect(Collectors.toSet());
    }

    @Internal
    public <T> T get(Setting<T> setting) {
        return settings.get(setting);
    }

    @Internal
    public <T> AnalysisSpec with(Setting<T> setting, T value) {
        return new AnalysisSpec(name, settings.with(setting, value), contents);
    }

    @Internal
    public LikelihoodForm<?> likelihood() {
        return get(AnalysisSettings.LIKELIHOOD);
    }

    @Internal
    public boolean isMixture() {
        return ContaminantParameters.isMixture(settings);
    }

    @Internal
    public Blinding blinding() {
        return get(SampleRules.BLINDING);
    }

    @Internal
    public @Nullable BiasCorrection correction() {
        return get(Biascor.SETTING).correction();
    }

    /** With the parameters that a catalogue calls for. */
    @Internal
    public AnalysisSpec among(Contents held) {
        return with(new Contents(
                held.systematics(),
                held.photometricSubsurveys(),
                Classifications.afterTheFirst(held.classifiers(), hasDefaultProbability())));
    }

    private AnalysisSpec with(Contents parameterised) {
        return new AnalysisSpec(name, settings, parameterised);
    }

    /** As it was when it had parameters of these names. */
    AnalysisSpec having(Collection<String> parameters) {
        return with(new Contents(
                Systematics.namedBy(parameters),
                get(PopulationForm.SUBSURVEYS).keySet().stream()
                        .filter(subsurvey ->
                                parameters.contains(RedshiftParameters.PREFIX + Parameter.plain(subsurvey)))
                        .toList(),
                Classifications.namedBy(parameters)));
    }

    /** With every parameter that its priors may be meant for, once the catalogue calls for it. */
    @Internal
    public AnalysisSpec withEveryParameter() {
        return with(new Contents(
                Systematics.namedBy(get(JointPrior.PRIORS).keySet()),
                get(PopulationForm.SUBSURVEYS).keySet(),
                Classifications.namedBy(get(JointPrior.PRIORS).keySet())));
    }

    /** Whether two evidences are of the same data, provided that they count as many objects. */
    boolean hasTheDataOf(AnalysisSpec other) {
        Set<Section> ofData = Set.of(Section.SAMPLE, Section.DISTANCES, Section.BIAS, Section.PROBES);
        Predicate<Setting<?>> aboutData =
                setting -> ofData.contains(setting.section) || setting == AnalysisSettings.LIKELIHOOD;
        return settings.only(aboutData).equals(other.settings.only(aboutData))
                && get(PopulationForm.SUBSURVEYS)
                        .keySet()
                        .equals(other.get(PopulationForm.SUBSURVEYS).keySet());
    }

    /** Whether the two differ only in which objects they take. A confirmed Ia is the same with or without a mixture. */
    boolean treatsObjectsAs(AnalysisSpec other) {
        Set<Setting<?>> choosing = new HashSet<>(List.of(Cuts.MIN_Z, Cuts.MAX_Z, Cuts.CONDITIONS));
        if (get(Cuts.KIND) == Cuts.Kind.SPECTRO
                && other.get(Cuts.KIND) == Cuts.Kind.ALL
                && !other.get(Cuts.IGNORE_CONFIRMATIONS)) {
            choosing.addAll(ContaminantParameters.SETTINGS);
            choosing.add(Cuts.KIND);
        }
        Predicate<Setting<?>> treating =
                setting -> !choosing.contains(setting) && setting.section != Section.COMPARISONS;
        return settings.only(treating).equals(other.settings.only(treating));
    }

    /** Its own first, then its rivals. It has a posterior for each. */
    List<ContaminantForm> forms() {
        return Stream.concat(Stream.of(get(ContaminantParameters.FORM)), rivals().stream())
                .toList();
    }

    Settings settingsOf(ContaminantForm form) {
        return settings.with(ContaminantParameters.FORM, form);
    }

    private static List<ContaminantForm> comparedForms(Settings settings) {
        List<ContaminantForm> named = settings.get(AnalysisSettings.COMPARED_FORMS);
        return named.isEmpty() && settings.get(AnalysisSettings.COMPARE_CONTAMINANTS)
                ? List.of(
                        ContaminantForm.LINEAR, ContaminantForm.QUADRATIC, ContaminantForm.CUBIC, ContaminantForm.PADE)
                : named;
    }
}

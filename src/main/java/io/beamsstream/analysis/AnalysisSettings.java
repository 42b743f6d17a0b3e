package io.beamsstream.analysis;

import io.beamsstream.Internal;
import io.beamsstream.analysis.sample.Cuts;
import io.beamsstream.analysis.sample.Splits;
import io.beamsstream.catalog.Contents;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.LikelihoodForm;
import io.beamsstream.model.Standardisation;
import io.beamsstream.model.biascor.Biascor;
import io.beamsstream.model.distance.DistanceForm;
import io.beamsstream.model.external.OtherProbes;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.model.population.PopulationForm;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import io.beamsstream.model.systematics.Systematics;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Every setting that an analysis can be given, and how those that users give become the ones that it runs with. */
@Internal
public final class AnalysisSettings {
    private static final List<LikelihoodForm<?>> FORMS = List.of(DistanceForm.INSTANCE, PopulationForm.INSTANCE);

    public static final Setting<LikelihoodForm<?>> LIKELIHOOD = Setting.choice(
                    Section.LIKELIHOOD, "likelihood", "FORM", FORMS, DistanceForm.INSTANCE)
            .describedAs(
                    "distance, for distances that are free of selection bias; or population, which models the selection of raw SALT fits. Default: %s.");
    public static final Setting<Boolean> COMPARE_CONTAMINANTS = Setting.flag(
                    Section.COMPARISONS, "compare-contaminants")
            .describedAs("Run the --compared-forms together, and report the evidence for each.");
    public static final Setting<List<ContaminantForm>> COMPARED_FORMS = Setting.choices(
                    Section.COMPARISONS, "compared-forms", List.of(ContaminantForm.values()))
            .describedAs("The contaminant forms to compare. Default: linear,quadratic,cubic,pade.");

    public static final Setting<String> TITLE = Setting.text(Section.COMPARISONS, "title", "TEXT")
            .describedAs("What figures and tables call the analysis.")
            .requiring(title -> title.length() <= 80, "a title may have 80 characters");

    public static final List<Setting<?>> ALL = Stream.<List<Setting<?>>>of(
                    List.of(LIKELIHOOD),
                    CosmologyParameters.SETTINGS,
                    ContaminantParameters.SETTINGS,
                    List.of(
                            JointPrior.PRIORS,
                            Biascor.SETTING,
                            Systematics.PATTERNS,
                            COMPARE_CONTAMINANTS,
                            COMPARED_FORMS,
                            Splits.BY_CONDITION,
                            Splits.BY_FIELD,
                            TITLE),
                    Standardisation.SETTINGS,
                    Cuts.SETTINGS,
                    OtherProbes.SETTINGS,
                    FORMS.stream().flatMap(form -> form.settings().stream()).toList())
            .flatMap(List::stream)
            .toList();

    private AnalysisSettings() {}

    /**
     * Each analysis starts from the first, and drops what it has no use for. So a setting that was given is refused only if no
     * analysis that receives it has any use for it.
     *
     * @param given by analysis, the settings that were given for it
     */
    public static List<AnalysisSpec> resolve(Map<String, Settings> given, Consumer<String> warnings) {
        List<Settings> own = List.copyOf(given.values());
        Settings inherited = own.get(0).only(setting -> setting.section != Section.COMPARISONS);
        List<Settings> merged = new ArrayList<>();
        own.forEach(each -> merged.add(merge(each, merged.isEmpty() ? Settings.DEFAULTS : inherited)));
        List<AnalysisSpec> specs = new ArrayList<>();
        for (String name : given.keySet()) {
            int index = specs.size();
            Settings settings = merged.get(index);
            List<Settings> receivers = index == 0 ? merged : List.of(settings);
            for (Setting<?> setting : own.get(index).given()) {
                if (!settings.agreesWith(Settings.DEFAULTS, setting)
                        && receivers.stream().noneMatch(each -> applies(setting, each))) {
                    String refusal = refusal(setting, settings.get(LIKELIHOOD));
                    if (!refusal.isEmpty() && (index == 0 || !settings.agreesWith(inherited, setting))) {
                        throw new IllegalArgumentException(refusal);
                    }
                    warnings.accept(setting.flag() + " has no effect on the analysis " + name);
                }
            }
            AnalysisSpec spec = new AnalysisSpec(name, applicable(settings), Contents.NONE);
            Optional.ofNullable(spec.correction())
                    .ifPresent(correction -> CorrectionSettings.requireSame(spec, correction));
            specs.add(spec);
        }
        return specs;
    }

    static Settings applicable(Settings settings) {
        return settings.only(setting -> applies(setting, settings));
    }

    static boolean applies(Setting<?> setting, Settings settings) {
        return setting.appliesTo(settings)
                && (owner(setting).isEmpty()
                        || settings.get(LIKELIHOOD).settings().contains(setting));
    }

    /** The traditional samples are fitted as pure Ia, whatever contaminant they would inherit. */
    private static Settings merge(Settings own, Settings inherited) {
        Settings merged = own.over(inherited);
        return merged.get(Cuts.KIND) == Cuts.Kind.ALL || own.has(ContaminantParameters.FORM)
                ? merged
                : merged.with(ContaminantParameters.FORM, ContaminantForm.NONE);
    }

    private static String refusal(Setting<?> setting, LikelihoodForm<?> chosen) {
        return chosen.refusalOf(setting.flag())
                .or(() -> owner(setting).map(form -> setting.flag() + " applies only to --likelihood " + form))
                .orElse(setting.refusal());
    }

    private static Optional<LikelihoodForm<?>> owner(Setting<?> setting) {
        return FORMS.stream().filter(form -> form.settings().contains(setting)).findFirst();
    }
}

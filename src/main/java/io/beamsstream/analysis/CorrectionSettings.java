package io.beamsstream.analysis;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.Contents;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.biascor.BiasCorrection;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.model.population.PopulationForm;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The settings that a bias correction depends on. The cosmology, other probes, systematics and blinding are not among them. */
@Internal
public final class CorrectionSettings {
    private static final Set<Section> SECTIONS = Set.of(
            Section.LIKELIHOOD,
            Section.POPULATION,
            Section.CONTAMINANTS,
            Section.PRIORS,
            Section.DISTANCES,
            Section.SAMPLE);

    /** JSON tells 1 from 1.0, and an editor may not. */
    private static final Comparator<JsonNode> BY_VALUE =
            (a, b) -> a.isNumber() && b.isNumber() ? Double.compare(a.asDouble(), b.asDouble()) : a.equals(b) ? 0 : 1;

    private CorrectionSettings() {}

    /** The analysis with only those settings, and only the priors of the parameters that are left. */
    public static AnalysisSpec of(AnalysisSpec analysis) {
        AnalysisSpec own = new AnalysisSpec(
                analysis.name(),
                analysis.settings().only(setting -> SECTIONS.contains(setting.section)),
                Contents.NONE);
        Map<String, ParameterPrior> priors = new HashMap<>(own.get(JointPrior.PRIORS));
        priors.keySet()
                .retainAll(AnalysisDefinition.of(own.withEveryParameter())
                        .parameters(own.get(ContaminantParameters.FORM)));
        CosmologyParameters.ALL.forEach(parameter -> priors.remove(parameter.name()));
        return own.with(JointPrior.PRIORS, priors);
    }

    public static ObjectNode toJson(AnalysisSpec analysis) {
        Settings settings = of(analysis).settings();
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        relevant()
                .filter(setting -> AnalysisSettings.applies(setting, settings))
                .forEach(setting -> json.set(setting.name, JsonText.of(settings.written(setting))));
        return json;
    }

    /** A subsurvey that only one of them has is no difference: the estimate warns of any that is not corrected. */
    static void requireSame(AnalysisSpec analysis, BiasCorrection correction) {
        Settings own = of(analysis).settings();
        SortedMap<String, Double> shared = new TreeMap<>(own.get(PopulationForm.SUBSURVEYS));
        SortedMap<String, Double> depths = depths(correction);
        shared.keySet().retainAll(depths.keySet());
        depths.putAll(shared);
        Settings compared = own.with(PopulationForm.SUBSURVEYS, depths);
        ObjectNode stored = correction.settings().deepCopy();
        List<String> differences = new ArrayList<>();
        relevant().forEach(setting -> {
            // A setting that the file does not know was at its default.
            JsonNode made = Objects.requireNonNullElse(
                    stored.remove(setting.name), JsonText.of(Settings.DEFAULTS.written(setting)));
            JsonNode now = JsonText.of(compared.written(setting));
            if (AnalysisSettings.applies(setting, own) && !made.equals(BY_VALUE, now)) {
                differences.add("%s is %s there and %s here".formatted(setting.flag(), made, now));
            }
        });
        stored.properties()
                .forEach(unknown ->
                        differences.add("--%s is not an option of this release".formatted(unknown.getKey())));
        if (!differences.isEmpty()) {
            throw new IllegalArgumentException(UserText.printable(
                    "the bias correction was made under other settings than the analysis %s has: %s. Make one under these, or give --biascor the simulation's tables"
                            .formatted(analysis.name(), String.join("; ", differences))));
        }
    }

    /** Those of the subsurveys that a correction was made with. */
    public static SortedMap<String, Double> depths(BiasCorrection correction) {
        SortedMap<String, Double> depths = new TreeMap<>();
        correction
                .settings()
                .path(PopulationForm.SUBSURVEYS.name)
                .properties()
                .forEach(depth -> depths.put(
                        depth.getKey(),
                        depth.getValue().isNumber() ? depth.getValue().asDouble() : Double.POSITIVE_INFINITY));
        return depths;
    }

    private static Stream<Setting<?>> relevant() {
        return AnalysisSettings.ALL.stream().filter(setting -> SECTIONS.contains(setting.section));
    }
}

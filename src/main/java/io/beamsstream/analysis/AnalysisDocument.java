package io.beamsstream.analysis;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.sample.SampleRules;
import io.beamsstream.catalog.Sha256;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Settings;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * All that decides one posterior apart from the catalogue, as a canonical tree. Its digest is the analysis's one identity: it
 * keys stored particles and the history, and stands in every estimate.
 */
@Internal
public final class AnalysisDocument {
    /** What cannot change a posterior. Any other entry counts, so a new setting cannot be left out. */
    private static final Set<String> NOT_IN_DIGEST = Set.of(
            "seed",
            "refresh-every",
            "refresh-interval",
            "compare-contaminants",
            "compared-forms",
            "split",
            "split-by",
            "title");

    private static final int DIGEST_LENGTH = 16;

    private final Map<Section, SortedMap<String, Object>> sections = new EnumMap<>(Section.class);

    /** Settings at their defaults are left out, so that a release which adds one changes no digest. */
    private final SortedMap<String, Object> changed;

    public AnalysisDocument(AnalysisSpec spec, SamplerSpec sampler) {
        this(spec, spec.get(ContaminantParameters.FORM), sampler);
    }

    AnalysisDocument(AnalysisSpec spec, ContaminantForm form, SamplerSpec sampler) {
        Map<String, ParameterPrior> priors = new HashMap<>(spec.get(JointPrior.PRIORS));
        if (!priors.isEmpty()) {
            priors.keySet()
                    .retainAll(AnalysisDefinition.of(spec.withEveryParameter()).parameters(form));
        }
        Settings settings = AnalysisSettings.applicable(spec.settingsOf(form).with(JointPrior.PRIORS, priors));
        Stream.concat(AnalysisSettings.ALL.stream(), settings.given().stream())
                .filter(setting -> AnalysisSettings.applies(setting, settings))
                .forEach(setting -> section(setting.section).put(setting.name, settings.written(setting)));
        SortedMap<String, Object> sampling = section(Section.SAMPLER);
        sampling.put("sampler", sampler.method().toString());
        sampling.put("particles", sampler.particles());
        sampling.put("seed", sampler.seed());
        sampling.put("refresh-every", sampler.refreshEvery());
        Optional.ofNullable(sampler.refreshInterval())
                .ifPresent(interval -> sampling.put("refresh-interval", interval.toSeconds()));
        changed = settings.changed();
        changed.putAll(sampling);
        changed.keySet().removeAll(NOT_IN_DIGEST);
    }

    public String digest() {
        return Sha256.of(JsonText.line(JsonText.of(changed))).substring(0, DIGEST_LENGTH);
    }

    /** Of a blinding key it says only that there is one. */
    public ObjectNode toJson() {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        sections.forEach((section, values) -> json.set(
                section.toString(),
                JsonText.of(section == Section.BLINDING ? Map.of(SampleRules.BLINDING.name, "hidden") : values)));
        return json;
    }

    /** What counts in the digest, defaults included, as {@code name=value}. */
    List<String> words() {
        return sections.values().stream()
                .flatMap(values -> values.entrySet().stream())
                .filter(entry -> !NOT_IN_DIGEST.contains(entry.getKey()))
                .map(entry -> entry.toString().replace(", ", ",").replace(' ', '+'))
                .toList();
    }

    Set<String> changedNames() {
        return changed.keySet();
    }

    private SortedMap<String, Object> section(Section section) {
        return sections.computeIfAbsent(section, unused -> new TreeMap<>());
    }
}

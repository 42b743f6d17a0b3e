package io.beamsstream.analysis;

import io.beamsstream.Internal;
import io.beamsstream.analysis.selection.RangeCut;
import io.beamsstream.analysis.selection.Selection;
import io.beamsstream.catalog.Contents;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.BeamsModel;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.ModelSpec;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One named analysis of the catalogue.
 *
 * @param rivals other contaminant forms to run beside the model's own, for their evidence
 */
public record AnalysisSpec(String name, ModelSpec model, SampleSpec sample, List<ContaminantForm> rivals) {
    /** The analysis that is meant when none is named. */
    public static final String MAIN = "main";

    public AnalysisSpec {
        if (!name.matches("[a-z0-9][a-z0-9-]{0,39}")) {
            throw new IllegalArgumentException(UserText.quote(name)
                    + " cannot name an analysis: use up to 40 lower-case letters, digits and hyphens");
        }
        if (sample.kind() != SampleSpec.Kind.ALL && model.isMixture()) {
            throw new IllegalArgumentException(
                    "the " + sample.kind() + " sample is fitted as pure Ia, so its contaminant must be none");
        }
        if (!rivals.isEmpty() && !model.isMixture()) {
            throw new IllegalArgumentException("contaminant forms cannot be compared while the contaminant is none");
        }
        rivals = rivals.stream()
                .filter(form -> form != model.contaminant())
                .distinct()
                .sorted()
                .toList();
    }

    /** The analysis's own model first, then its rivals, under the distance likelihood. */
    public List<BeamsModel> models() {
        return modelSpecs().stream().map(BeamsModel::new).toList();
    }

    /** With the parameters that a catalogue calls for. */
    @Internal
    public AnalysisSpec among(Contents contents) {
        return new AnalysisSpec(name, model.among(contents), sample, rivals);
    }

    /** Whether two evidences are of the same data, provided that they count as many objects. */
    boolean hasTheDataOf(AnalysisSpec other) {
        // As text, because each analysis reads a bias table of its own.
        return sample.toString().equals(other.sample.toString())
                && model.likelihood() == other.model.likelihood()
                && model.population()
                        .subsurveys()
                        .keySet()
                        .equals(other.model.population().subsurveys().keySet())
                && model.probes().equals(other.model.probes());
    }

    List<ModelSpec> modelSpecs() {
        return Stream.concat(Stream.of(model.contaminant()), rivals.stream())
                .map(model::with)
                .toList();
    }

    /** The first of this analysis's cuts that an object fails, or null. Clipping depends on the others, and is not one. */
    public Function<Measurement, @Nullable String> cuts() {
        Selection<?> selection = AnalysisDefinition.of(this).selection();
        return measurement -> Objects.toString(selection.failedCut("", measurement), null);
    }

    /** Whether an object with neither a probability nor a spectrum is unusable, because one of these analyses reads it. */
    public static boolean needProbability(List<AnalysisSpec> analyses) {
        return analyses.stream().anyMatch(spec -> spec.model.isMixture() || spec.sample.kind() == SampleSpec.Kind.CUT);
    }

    /** The fields that any of these analyses cuts on. */
    public static Set<String> cutFields(List<AnalysisSpec> analyses) {
        return analyses.stream()
                .flatMap(spec -> spec.sample.rangeCuts().stream())
                .map(RangeCut::field)
                .collect(Collectors.toSet());
    }
}

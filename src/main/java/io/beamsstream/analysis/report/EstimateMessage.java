package io.beamsstream.analysis.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSettings;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.diagnostics.SampleStatistics;
import io.beamsstream.analysis.posterior.Marginal;
import io.beamsstream.analysis.posterior.Posterior;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.sample.Cuts;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.ParameterPrior;
import io.beamsstream.model.classifier.Classifications;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.settings.Settings;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes an analysis's estimate, as {@code schemas/estimate.schema.json} describes it. */
@Internal
public final class EstimateMessage {

    /**
     * A median this few standard deviations from an edge means that the density there is over half the peak's. A flat
     * posterior, at 1.73, does not count.
     */
    private static final double PILE_UP_DISTANCE = 1.5;

    /** Of the objects. Particles that lack more would fail the checks for that alone. */
    private static final double TOLERATED_LAG = 0.05;

    private EstimateMessage() {}

    /** The fields that every message about an analysis starts with. */
    public static ObjectNode heading(
            AnalysisSpec spec, String digest, int objects, long sequence, @Nullable Instant time) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("analysis", spec.name())
                .put("sequence", sequence);
        if (time != null) {
            json.put("time", time.toString());
        }
        if (!spec.get(AnalysisSettings.TITLE).isEmpty()) {
            json.put("title", spec.get(AnalysisSettings.TITLE));
        }
        if (spec.blinding().isOn()) {
            json.put("blinded", true);
        }
        return json.put("n", objects)
                .put("cosmology", spec.get(CosmologyParameters.FORM).toString())
                .put("contaminant", spec.get(ContaminantParameters.FORM).toString())
                .put("settingsDigest", digest);
    }

    public static <T extends FittedObject> ObjectNode of(
            ObjectNode heading,
            AnalysisSpec spec,
            Sample<T> sample,
            Posterior<T> posterior,
            PosteriorSamples<T> samples,
            SampleStatistics<T> statistics) {
        ObjectNode json = heading.deepCopy().put("sample", spec.get(Cuts.KIND).toString());
        if (!spec.settings().agreesWith(Settings.DEFAULTS, AnalysisSettings.LIKELIHOOD)) {
            json.put("likelihood", spec.likelihood().toString());
        }
        ObjectNode parameters = json.putObject("parameters");
        for (int i = 0; i < samples.parameters().size(); i++) {
            Parameter parameter = samples.parameters().get(i);
            ObjectNode summary = samples.marginal(i).toJson();
            String note = parameter.label().note();
            parameters.set(parameter.name(), note.isEmpty() ? summary : summary.put("note", note));
        }
        ObjectNode priors = json.putObject("priors");
        samples.prior().priors().forEach((name, prior) -> priors.put(name, prior.toString()));
        List<String> warnings = sample.warnings();
        samples.model.describe(json, warnings::add);
        ErrorBudget.describe(samples, json);
        json.put("errors", errors(json));
        BiasCorrectionMessage.describe(sample, json.putObject("biasCorrection"));
        if (sample.fittedRedshifts() > 0) {
            json.putObject("redshifts")
                    .put("stated", sample.objects.size() - sample.fittedRedshifts())
                    .put("fitted", sample.fittedRedshifts());
        }
        sample.dustMaps()
                .forEach((map, count) -> json.withObjectProperty("dustMaps").put(map, count));
        if (!Set.of("").containsAll(sample.classifiers().keySet())) {
            sample.classifiers()
                    .forEach((name, count) -> json.withArrayProperty("classifiers")
                            .addObject()
                            .put("name", name)
                            .put("n", count)
                            .put(
                                    "oddsScale",
                                    Classifications.oddsScaleOf(
                                                    name, spec.contents().classifiers())
                                            .name()));
        }
        sample.cutCounts().forEach(json.putObject("cut")::put);
        posterior.describe(json);
        ObjectNode health = json.putObject("health");
        describePileUps(samples, health.putObject("atPriorEdge"));
        if (posterior.fields().at("/diagnostics/lag").asInt() > TOLERATED_LAG * sample.objects.size()) {
            SampleStatistics.withhold(health);
        } else {
            statistics.describe(health, spec.isMixture(), samples, warnings::add);
        }
        warnings.forEach(warning -> health.withArrayProperty("warnings").add(warning));
        return json;
    }

    /** It ends the sentence "Errors are". */
    private static String errors(ObjectNode estimate) {
        if (estimate.has("covariance")) {
            return "those of the given covariance" + (estimate.has("errorBudget") ? " and the named systematics" : "");
        }
        if (estimate.path("parameters")
                .propertyStream()
                .anyMatch(parameter -> parameter.getKey().startsWith(Shifts.PREFIX))) {
            return "statistical and systematic";
        }
        return estimate.has("errorBudget") ? "statistical, those of the simulation included" : "statistical only";
    }

    private static void describePileUps(PosteriorSamples<?> samples, ObjectNode json) {
        List<Parameter> parameters = samples.parameters();
        for (int i = 0; i < parameters.size(); i++) {
            ParameterPrior prior = parameters.get(i).prior();
            Marginal coordinate = samples.marginalOfCoordinate(i);
            double below = coordinate.quantile(0.5) - prior.coordinate(prior.low());
            double above = prior.coordinate(prior.high()) - coordinate.quantile(0.5);
            if (Math.min(below, above) < PILE_UP_DISTANCE * coordinate.sd) {
                json.put(parameters.get(i).name(), below < above ? "lower" : "upper");
            }
        }
    }
}

package io.beamsstream.analysis;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.followup.FollowUpRanking;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.report.ExportedDistances;
import io.beamsstream.analysis.report.FittedModel;
import io.beamsstream.analysis.report.GetDistChain;
import io.beamsstream.analysis.report.HubblePlot;
import io.beamsstream.analysis.report.ParameterList;
import io.beamsstream.analysis.results.NotableObjects;
import io.beamsstream.analysis.results.ObjectResults;
import io.beamsstream.analysis.results.ResultsTable;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.CosmologyForm;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.parameter.Parameter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that one analysis has to say at one moment. Any thread may read it. */
public final class Report {
    private static final int PLOTTED_SAMPLES = 2048;

    private final ObjectNode estimate;
    private final JsonNode contaminants;
    private final List<Parameter> parameters;
    private final @Nullable FittedModel<?> fitted;

    Report(ObjectNode estimate, JsonNode contaminants, List<Parameter> parameters, @Nullable FittedModel<?> fitted) {
        this.estimate = estimate;
        this.contaminants = contaminants;
        this.parameters = parameters;
        this.fitted = fitted;
    }

    /** A report that another replica made. It has samples only if that replica's settings are the ones given here. */
    public static Report stored(
            ObjectNode estimate, JsonNode contaminants, List<AnalysisSpec> specs, @Nullable Checkpoint checkpoint) {
        List<String> names =
                estimate.path("priors").propertyStream().map(Map.Entry::getKey).toList();
        for (AnalysisSpec spec : specs) {
            if (spec.name().equals(estimate.path("analysis").asText())) {
                return stored(estimate, contaminants, AnalysisDefinition.of(spec.having(names)), checkpoint);
            }
        }
        return new Report(estimate, contaminants, ParameterList.namedIn(estimate, List.of()), null);
    }

    private static <T extends FittedObject> Report stored(
            ObjectNode estimate,
            JsonNode contaminants,
            AnalysisDefinition<T> definition,
            @Nullable Checkpoint checkpoint) {
        AnalysisSpec spec = definition.spec();
        PosteriorModel<T> model = definition.model(spec.forms().get(0));
        List<Parameter> parameters =
                ParameterList.namedIn(estimate, model.prior().free());
        Optional<CheckpointKey> key =
                Optional.ofNullable(checkpoint).flatMap(saved -> CheckpointKey.fitting(saved.settings(), spec, model));
        if (checkpoint == null || key.isEmpty()) {
            return new Report(estimate, contaminants, parameters, null);
        }
        // An earlier release gave its estimates no digest.
        ObjectNode digested =
                estimate.has("settingsDigest") ? estimate : estimate.deepCopy().put("settingsDigest", key.get().digest);
        return new Report(
                digested,
                contaminants,
                parameters,
                new FittedModel<>(spec, definition.rules(), PosteriorSamples.of(model, checkpoint)));
    }

    public String analysis() {
        return estimate.path("analysis").asText();
    }

    /** Whoever asked for the report may add fields before sharing it. */
    public ObjectNode estimate() {
        return estimate;
    }

    public JsonNode contaminants() {
        return contaminants;
    }

    /** Those of the estimate, in its order. */
    @Internal
    public List<Parameter> parameters() {
        return parameters;
    }

    @Internal
    public boolean hasSpline() {
        return estimate.path("cosmology").asText().equals(CosmologyForm.SPLINE.toString());
    }

    /** Whether it, or its comparison of forms, was made before every object had been taken in. */
    @Internal
    public boolean lags() {
        return estimate.at("/diagnostics/lag").asInt() > 0
                || contaminants.at("/forms/0/n").asInt(estimate.path("n").asInt())
                        != estimate.path("n").asInt();
    }

    /** Whether the methods below may be called. */
    public boolean hasSamples() {
        return fitted != null;
    }

    /** The text of each of GetDist's files, by its extension. */
    public Map<String, String> chain() {
        return chain("");
    }

    /** The same, with the name of the data if it has one. */
    @Internal
    public Map<String, String> chain(String data) {
        return GetDistChain.files(fitted().samples, title() + (data.isEmpty() ? "" : ", " + data), isBlinded());
    }

    @Internal
    public boolean isBlinded() {
        return estimate.path("blinded").asBoolean();
    }

    /** What figures and tables call it. */
    @Internal
    public String title() {
        boolean mixture = !estimate.path("contaminant").asText().equals(ContaminantForm.NONE.toString());
        String sample = estimate.path("sample").asText();
        String usual =
                switch (analysis().equals(AnalysisSpec.MAIN) || analysis().equals(sample) ? sample : "") {
                    case "all" -> mixture ? "BEAMS" : "All as Ia";
                    case "spectro" -> "Spectroscopic only";
                    case "cut" -> "Cut on P";
                    default -> analysis();
                };
        return estimate.path("title").asText(usual);
    }

    /** Says which estimate something that is worked out from this report belongs to. */
    @Internal
    public ObjectNode heading() {
        ObjectNode heading = JsonNodeFactory.instance.objectNode();
        Stream.of("analysis", "sequence", "time", "blinded", "n", "settingsDigest")
                .filter(estimate::has)
                .forEach(field -> heading.set(field, estimate.get(field)));
        return heading;
    }

    /** A row of CSV for each object that it uses. The supplier gives the whole catalogue, each time that it is called. */
    @Internal
    public void writeResults(Supplier<Stream<Detection>> catalog, Evaluator evaluator, OutputStream output)
            throws IOException {
        ResultsTable.write(results(catalog, evaluator), parameters, isBlinded(), output);
    }

    @Internal
    public NotableObjects notable(Supplier<Stream<Detection>> catalog, Evaluator evaluator) {
        return new NotableObjects(results(catalog, evaluator), parameters);
    }

    private ObjectResults<?> results(Supplier<Stream<Detection>> catalog, Evaluator evaluator) {
        return new ObjectResults<>(fitted(), estimate.path("n").asInt(), catalog, evaluator);
    }

    /**
     * The distances of a spline for other fitters: the text of each file, by what follows the root in its name.
     *
     * @throws IllegalArgumentException if the cosmology is no spline, or the objects fix none of its distances
     */
    @Internal
    public Map<String, String> exportedDistances(String root) {
        return ExportedDistances.files(root, fitted().spec, fitted().samples);
    }

    /** Equally weighted samples of two parameters, for drawing their contours. */
    public ArrayNode pairs(String x, String y) {
        PosteriorSamples<?> samples = fitted().samples;
        int across = samples.prior().coordinateOf(x);
        int up = samples.prior().coordinateOf(y);
        ArrayNode pairs = JsonNodeFactory.instance.arrayNode();
        for (double[] point : samples.resampled(PLOTTED_SAMPLES)) {
            pairs.addArray().add((float) samples.value(across, point)).add((float) samples.value(up, point));
        }
        return pairs;
    }

    /** Those of these objects that pass the analysis's cuts, and its curves across them. */
    public ObjectNode hubbleDiagram(List<Detection> detections) {
        return HubblePlot.of(detections, fitted());
    }

    /** The spectra that would shrink the error of a free parameter the most. It takes seconds. */
    @Internal
    public ObjectNode followUp(String parameter, FollowUpRanking.Candidates candidates) {
        ObjectNode heading = estimate.deepCopy().retain("analysis", "sequence", "time", "blinded", "n");
        return FollowUpRanking.addTo(heading.put("parameter", parameter), fitted(), parameter, candidates);
    }

    /** What the analysis makes of an object, as {@code schemas/membership.schema.json} describes it. */
    public ObjectNode membership(Detection detection) {
        ObjectNode json = membershipHeading(detection);
        Measurement measurement = detection.measurement();
        if (measurement != null && measurement.salt() != null) {
            json.put("hasFit", true);
        }
        return measurement == null
                ? json.put("retracted", true)
                : fitted().describe(detection.object(), measurement, json);
    }

    /** The same with a probability that is already known. */
    public ObjectNode membership(Detection detection, double iaProbability) {
        return membershipHeading(detection).put("posteriorPIa", iaProbability);
    }

    private FittedModel<?> fitted() {
        return Objects.requireNonNull(fitted);
    }

    private ObjectNode membershipHeading(Detection detection) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("analysis", analysis())
                .put("sequence", estimate.path("sequence").asLong())
                .put("id", detection.object().id())
                .put("survey", detection.object().survey());
        Measurement measurement = detection.measurement();
        if (measurement != null) {
            json.put("z", measurement.z());
            double p = fitted == null ? measurement.pIa() : fitted.rules.probability(measurement);
            if (!Double.isNaN(p)) {
                json.put("pIa", p);
            }
            if (measurement.confirmed() != Confirmation.UNCONFIRMED) {
                json.put("confirmed", measurement.confirmed().toString());
            }
        }
        return json;
    }
}

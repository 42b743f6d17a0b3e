package io.beamsstream.analysis;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.analysis.diagnostics.PosteriorDraws;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.report.GetDistChain;
import io.beamsstream.analysis.report.HubblePlot;
import io.beamsstream.analysis.selection.Selection;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.model.BeamsModel;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Everything that one analysis has to say at one moment. Any thread may read it. */
public final class Report {
    /** Memberships are good to about 0.01 at worst. */
    private static final int DRAWS = 256;

    private static final int PLOTTED_SAMPLES = 2048;

    private final ObjectNode estimate;
    private final JsonNode contaminants;
    private final @Nullable Selection selection;
    private final @Nullable PosteriorSamples samples;
    private volatile @Nullable PosteriorDraws panel;

    Report(
            ObjectNode estimate,
            JsonNode contaminants,
            @Nullable Selection selection,
            @Nullable PosteriorSamples samples) {
        this.estimate = estimate;
        this.contaminants = contaminants;
        this.selection = selection;
        this.samples = samples;
    }

    /** A report that another replica made. It has samples only if that replica's settings are the ones given here. */
    public static Report stored(
            ObjectNode estimate, JsonNode contaminants, List<AnalysisSpec> specs, @Nullable Checkpoint checkpoint) {
        for (AnalysisSpec spec : specs) {
            if (checkpoint != null
                    && spec.name().equals(estimate.path("analysis").asText())) {
                BeamsModel model = new BeamsModel(spec.model());
                if (Fingerprint.isOf(checkpoint.settings(), model, spec.sample())) {
                    return new Report(
                            estimate, contaminants, new Selection(spec), PosteriorSamples.of(model, checkpoint));
                }
            }
        }
        return new Report(estimate, contaminants, null, null);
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

    /** Whether the methods below may be called. */
    public boolean hasSamples() {
        return samples != null;
    }

    /** The text of each of GetDist's files, by its extension. */
    public Map<String, String> chain() {
        return GetDistChain.files(Objects.requireNonNull(samples));
    }

    /** Equally weighted samples of two parameters, for drawing their contours. */
    public ArrayNode pairs(String x, String y) {
        BeamsModel model = Objects.requireNonNull(samples).model;
        int across = model.names().indexOf(x);
        int up = model.names().indexOf(y);
        ArrayNode pairs = JsonNodeFactory.instance.arrayNode();
        for (double[] point : samples.resampled(PLOTTED_SAMPLES)) {
            pairs.addArray()
                    .add((float) model.prior(across).value(point[across]))
                    .add((float) model.prior(up).value(point[up]));
        }
        return pairs;
    }

    /** Those of these objects that pass the analysis's cuts, and its curves across them. */
    public ObjectNode hubbleDiagram(List<Detection> detections) {
        return HubblePlot.of(detections, Objects.requireNonNull(selection), Objects.requireNonNull(samples));
    }

    /** What the analysis makes of an object, as {@code schemas/membership.schema.json} describes it. */
    public ObjectNode membership(Detection detection) {
        ObjectNode json = membershipHeading(detection);
        Measurement measurement = detection.measurement();
        if (measurement == null) {
            return json.put("retracted", true);
        }
        String cut = Objects.requireNonNull(selection).failedCut(measurement);
        if (cut != null) {
            return json.put("cut", cut);
        }
        PosteriorDraws.Verdict verdict =
                panel().judge(selection.place(detection.object().survey(), measurement));
        return json.put("posteriorPIa", verdict.iaProbability()).put("residual", verdict.residual());
    }

    /** The same with a probability that is already known. */
    public ObjectNode membership(Detection detection, double iaProbability) {
        return membershipHeading(detection).put("posteriorPIa", iaProbability);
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
            double p = selection == null ? measurement.pIa() : selection.probability(measurement);
            if (!Double.isNaN(p)) {
                json.put("pIa", p);
            }
            if (measurement.confirmed() != Confirmation.UNCONFIRMED) {
                json.put("confirmed", measurement.confirmed().toString());
            }
        }
        return json;
    }

    private PosteriorDraws panel() {
        PosteriorDraws made = panel;
        if (made == null) {
            made = new PosteriorDraws(Objects.requireNonNull(samples).draws(DRAWS));
            panel = made;
        }
        return made;
    }
}

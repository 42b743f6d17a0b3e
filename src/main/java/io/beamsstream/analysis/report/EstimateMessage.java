package io.beamsstream.analysis.report;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.Analysis;
import io.beamsstream.analysis.posterior.Marginal;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.selection.Sample;
import io.beamsstream.model.ModelSpec;
import io.beamsstream.model.ParameterPrior;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes an analysis's estimate, as {@code schemas/estimate.schema.json} describes it. */
@Internal
public final class EstimateMessage {
    private static final String H0_NOTE = "Nuisance parameter, degenerate with the supernovae's absolute magnitude:"
            + " not a measurement of the Hubble constant.";

    /**
     * A median this few standard deviations from an edge means that the density there is over half the peak's. A flat
     * posterior, at 1.73, does not count.
     */
    private static final double PILE_UP_DISTANCE = 1.5;

    private EstimateMessage() {}

    /** The fields that every message about an analysis starts with. */
    public static ObjectNode heading(Analysis analysis, long sequence, @Nullable Instant time) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("analysis", analysis.spec.name())
                .put("sequence", sequence);
        if (time != null) {
            json.put("time", time.toString());
        }
        ModelSpec model = analysis.spec.model();
        return json.put("n", analysis.sample.diagram.size())
                .put("cosmology", model.cosmology().toString())
                .put("contaminant", model.contaminant().toString());
    }

    public static ObjectNode of(Analysis analysis, PosteriorSamples samples, ObjectNode heading) {
        ObjectNode json =
                heading.deepCopy().put("sample", analysis.spec.sample().kind().toString());
        ObjectNode parameters = json.putObject("parameters");
        List<String> names = samples.model.names();
        for (int i = 0; i < names.size(); i++) {
            ObjectNode summary = samples.marginal(i).toJson();
            parameters.set(names.get(i), names.get(i).equals("h0") ? summary.put("note", H0_NOTE) : summary);
        }
        ObjectNode priors = json.putObject("priors");
        samples.model.priors().forEach((name, prior) -> priors.put(name, prior.toString()));
        json.put("errors", "statistical only");
        describeBiasCorrection(analysis.sample, json.putObject("biasCorrection"));
        analysis.sample.cutCounts().forEach(json.putObject("cut")::put);
        analysis.posterior().describe(json);
        ObjectNode health = json.putObject("health");
        describePileUps(samples, health.putObject("atPriorEdge"));
        analysis.census().describe(health, analysis.spec.model().isMixture());
        return json;
    }

    private static void describeBiasCorrection(Sample sample, ObjectNode json) {
        int corrected = sample.biasCorrected();
        String extent = corrected == sample.diagram.size() ? "all" : "some";
        json.put("applied", corrected == 0 ? "none" : extent).put("objects", corrected);
    }

    private static void describePileUps(PosteriorSamples samples, ObjectNode json) {
        List<String> names = samples.model.names();
        for (int i = 0; i < names.size(); i++) {
            ParameterPrior prior = samples.model.prior(i);
            Marginal coordinate = new Marginal(samples.coordinates(i), samples.weights);
            double below = coordinate.quantile(0.5) - prior.coordinate(prior.low());
            double above = prior.coordinate(prior.high()) - coordinate.quantile(0.5);
            if (Math.min(below, above) < PILE_UP_DISTANCE * coordinate.sd) {
                json.put(names.get(i), below < above ? "lower" : "upper");
            }
        }
    }
}

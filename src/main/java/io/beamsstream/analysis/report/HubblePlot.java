package io.beamsstream.analysis.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.diagnostics.PosteriorDraws;
import io.beamsstream.analysis.posterior.Marginal;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.selection.Selection;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.Hypothesis;
import io.beamsstream.model.Supernova;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** What it takes to draw a Hubble diagram: some objects, and the model's curves across them. */
@Internal
public final class HubblePlot {
    private static final int CURVE_POINTS = 48;
    private static final int CURVE_DRAWS = 128;

    /** A colour needs its probability only to a few hundredths. */
    private static final int OBJECT_DRAWS = 16;

    private HubblePlot() {}

    public static ObjectNode of(List<Detection> detections, Selection selection, PosteriorSamples samples) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        ArrayNode objects = json.putArray("objects");
        PosteriorDraws panel = new PosteriorDraws(samples.draws(OBJECT_DRAWS));
        double nearest = Cosmology.MAX_REDSHIFT;
        double furthest = 0;
        for (Detection detection : detections) {
            Measurement measurement = detection.measurement();
            if (measurement != null && selection.failedCut(measurement) == null) {
                Supernova supernova = selection.place(detection.object().survey(), measurement);
                PosteriorDraws.Verdict verdict = panel.judge(supernova);
                objects.addObject()
                        .put("survey", detection.object().survey())
                        .put("id", detection.object().id())
                        .put("z", (float) supernova.z())
                        .put("mu", (float)
                                (supernova.excess() + Cosmology.hubbleLawModulus(supernova.z(), supernova.z())))
                        .put("residual", (float) verdict.residual())
                        .put("posteriorPIa", (float) verdict.iaProbability());
                nearest = Math.min(nearest, supernova.z());
                furthest = Math.max(furthest, supernova.z());
            }
        }
        ArrayNode curves = json.putArray("curves");
        List<Hypothesis> draws = samples.draws(CURVE_DRAWS);
        for (int i = 0; i < CURVE_POINTS && !objects.isEmpty(); i++) {
            // Closer together at low redshift, where the curve bends.
            double along = Math.pow(i / (CURVE_POINTS - 1.0), 2);
            describeCurves(curves.addObject(), nearest + along * (furthest - nearest), draws);
        }
        return json;
    }

    private static void describeCurves(ObjectNode point, double z, List<Hypothesis> draws) {
        Supernova atModulusZero = Supernova.of(z, z, 0, 0, 1);
        point.put("z", z).set("ia", band(draws, draw -> -draw.residual(atModulusZero)));
        ArrayNode offsets = point.putArray("offsets");
        for (int k = 0; k < draws.get(0).populations(); k++) {
            int population = k;
            offsets.add(band(draws, draw -> draw.offset(population, z)));
        }
    }

    private static ArrayNode band(List<Hypothesis> draws, ToDoubleFunction<Hypothesis> quantity) {
        Marginal marginal = Marginal.over(draws, quantity);
        return JsonNodeFactory.instance
                .arrayNode()
                .add((float) marginal.low68())
                .add((float) marginal.quantile(0.5))
                .add((float) marginal.high68());
    }
}

package io.beamsstream.analysis.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.diagnostics.ObjectMeans;
import io.beamsstream.analysis.diagnostics.PosteriorDraws;
import io.beamsstream.analysis.posterior.Marginal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.ModelAtPoint;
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

    public static <T extends FittedObject> ObjectNode of(List<Detection> detections, FittedModel<T> fitted) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        ArrayNode objects = json.putArray("objects");
        PosteriorDraws<T> few = new PosteriorDraws<>(fitted.samples.draws(OBJECT_DRAWS));
        double nearest = Cosmology.MAX_REDSHIFT;
        double furthest = 0;
        // A distance, less the one that was sent, would be the offset.
        boolean blinded = fitted.spec.blinding().isOn();
        for (Detection detection : detections) {
            String survey = detection.object().survey();
            Measurement measurement = detection.measurement();
            if (measurement != null && fitted.rules.exclusion(detection.object(), measurement) == null) {
                T object = fitted.rules.objectOf(survey, measurement);
                ObjectMeans means = few.meansFor(object);
                double z = means.redshift() == null
                        ? measurement.z()
                        : means.redshift().mean();
                ObjectNode point = objects.addObject()
                        .put("survey", survey)
                        .put("id", detection.object().id())
                        .put("z", (float) z)
                        .put("residual", (float) means.residual())
                        .put("posteriorPIa", (float) means.membership(
                                object, fitted.rules.countsAsConfirmed(measurement), fitted.rules.memberships()));
                if (!blinded) {
                    point.put("mu", (float) (few.meanModulus(z, z) + means.residual()));
                }
                nearest = Math.min(nearest, z);
                furthest = Math.max(furthest, z);
            }
        }
        ArrayNode curves = json.putArray("curves");
        List<ModelAtPoint<T>> draws = fitted.samples.draws(CURVE_DRAWS);
        for (int i = 0; i < CURVE_POINTS && !objects.isEmpty(); i++) {
            // Closer together at low redshift, where the curve bends.
            double along = Math.pow(i / (CURVE_POINTS - 1.0), 2);
            describeCurves(curves.addObject(), nearest + along * (furthest - nearest), draws, blinded);
        }
        return json;
    }

    private static <T> void describeCurves(ObjectNode point, double z, List<ModelAtPoint<T>> draws, boolean blinded) {
        ToDoubleFunction<ModelAtPoint<T>> modulus = draw -> draw.distances().modulus(z, z);
        double origin = blinded ? Marginal.over(draws, modulus).quantile(0.5) : 0;
        point.put("z", z).set("ia", band(draws, draw -> modulus.applyAsDouble(draw) - origin));
        ArrayNode offsets = point.putArray("offsets");
        for (int k = 0; k < draws.get(0).contaminants().size(); k++) {
            int population = k;
            offsets.add(band(draws, draw -> draw.contaminants().get(population).offsetFrom(draw.distances(), z)));
        }
    }

    private static <D> ArrayNode band(List<D> draws, ToDoubleFunction<D> quantity) {
        Marginal marginal = Marginal.over(draws, quantity);
        return JsonNodeFactory.instance
                .arrayNode()
                .add((float) marginal.low68())
                .add((float) marginal.quantile(0.5))
                .add((float) marginal.high68());
    }
}

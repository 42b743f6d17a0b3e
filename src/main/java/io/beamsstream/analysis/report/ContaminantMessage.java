package io.beamsstream.analysis.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.diagnostics.SampleStatistics;
import io.beamsstream.analysis.posterior.Marginal;
import io.beamsstream.analysis.posterior.ParticlePosterior;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.ModelAtPoint;
import io.beamsstream.model.parameter.ContaminantPopulation;
import io.beamsstream.model.parameter.Parameter;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes what an analysis knows of its contaminants, as {@code schemas/contaminants.schema.json} describes it. */
@Internal
public final class ContaminantMessage {
    private static final double[] REDSHIFTS = {0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.2, 1.5, 2, 3};

    /** Enough to place the edges of a 68% band within a tenth of its half-width. */
    private static final int DRAWS = 512;

    private ContaminantMessage() {}

    /** The message, with {@code forms} as its {@link #comparison} if there is one. */
    public static <T extends FittedObject> ObjectNode of(
            ObjectNode heading,
            JsonNode estimate,
            PosteriorSamples<T> samples,
            SampleStatistics<T> statistics,
            @Nullable JsonNode forms) {
        ObjectNode json = heading.deepCopy();
        ObjectNode parameters = json.putObject("parameters");
        for (Parameter parameter : samples.parameters()) {
            if (parameter.role() == Parameter.Role.CONTAMINANT) {
                parameters.set(parameter.name(), estimate.path("parameters").path(parameter.name()));
            }
        }
        int count = samples.draws(1).get(0).contaminants().size();
        List<ModelAtPoint<T>> draws = samples.draws(count == 0 ? 0 : DRAWS);
        describeCurve(json.putArray("offset"), draws, ContaminantMessage::meanOffset);
        ArrayNode populations = json.putArray("populations");
        for (int k = 0; k < count; k++) {
            int population = k;
            ObjectNode entry = populations.addObject();
            entry.set(
                    "share",
                    Marginal.over(
                                    draws,
                                    draw -> draw.contaminants().get(population).share())
                            .toJson());
            entry.set(
                    "sigma",
                    Marginal.over(
                                    draws,
                                    draw -> draw.contaminants().get(population).sigma())
                            .toJson());
            describeCurve(
                    entry.putArray("offset"),
                    draws,
                    (draw, z) -> draw.contaminants().get(population).offsetFrom(draw.distances(), z));
        }
        json.put("unconfirmed", statistics.calibration.unconfirmed());
        json.put("expectedNonIa", statistics.calibration.expectedNonIa());
        if (statistics.correctsMemberships()) {
            json.put("uncorrectedExpectedNonIa", statistics.calibration.uncorrectedNonIa());
        }
        if (forms != null) {
            json.set("forms", forms);
        }
        return json;
    }

    private interface Curve {
        double at(ModelAtPoint<?> draw, double z);
    }

    private static double meanOffset(ModelAtPoint<?> draw, double z) {
        double sum = 0;
        for (ContaminantPopulation population : draw.contaminants()) {
            sum += population.share() * population.offsetFrom(draw.distances(), z);
        }
        return sum;
    }

    private static void describeCurve(ArrayNode points, List<? extends ModelAtPoint<?>> draws, Curve curve) {
        for (int i = 0; i < REDSHIFTS.length && !draws.isEmpty(); i++) {
            double z = REDSHIFTS[i];
            Marginal offset = Marginal.over(draws, draw -> curve.at(draw, z));
            points.addObject()
                    .put("z", z)
                    .put("mean", offset.mean)
                    .putArray("interval68")
                    .add(offset.low68())
                    .add(offset.high68());
        }
    }

    /** The forms come simplest first, and are equally likely beforehand. Δχ² is against the simplest mixture among them. */
    public static JsonNode comparison(Map<ContaminantForm, ? extends ParticlePosterior<?>> forms) {
        ArrayNode json = JsonNodeFactory.instance.arrayNode();
        double greatest = forms.values().stream()
                .mapToDouble(ParticlePosterior::logEvidence)
                .max()
                .orElseThrow();
        double total = forms.values().stream()
                .mapToDouble(form -> Math.exp(form.logEvidence() - greatest))
                .sum();
        double baseline = forms.entrySet().stream()
                .filter(form -> form.getKey() != ContaminantForm.NONE)
                .findFirst()
                .orElseThrow()
                .getValue()
                .bestLogLikelihood();
        forms.forEach((form, posterior) -> json.addObject()
                .put("contaminant", form.toString())
                .put("logEvidence", posterior.logEvidence())
                .put("probability", Math.exp(posterior.logEvidence() - greatest) / total)
                .put("deltaChi2", 2 * (baseline - posterior.bestLogLikelihood()))
                .put("n", posterior.objects()));
        return json;
    }
}

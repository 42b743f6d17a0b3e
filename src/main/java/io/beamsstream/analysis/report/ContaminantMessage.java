package io.beamsstream.analysis.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.Analysis;
import io.beamsstream.analysis.posterior.Marginal;
import io.beamsstream.analysis.posterior.ParticlePosterior;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.Hypothesis;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Writes what an analysis knows of its contaminants, as {@code schemas/contaminants.schema.json} describes it. */
@Internal
public final class ContaminantMessage {
    private static final double[] REDSHIFTS = {0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.2, 1.5, 2, 3};

    /** Enough to place the edges of a 68% band within a tenth of its half-width. */
    private static final int DRAWS = 512;

    private ContaminantMessage() {}

    public static ObjectNode of(Analysis analysis, PosteriorSamples samples, ObjectNode heading, JsonNode estimate) {
        ObjectNode json = heading.deepCopy();
        ObjectNode parameters = json.putObject("parameters");
        for (Map.Entry<String, JsonNode> parameter : estimate.path("parameters").properties()) {
            if (parameter.getKey().matches("A|(sigma_non_ia|share|a\\d|d)(_\\d)?")) {
                parameters.set(parameter.getKey(), parameter.getValue());
            }
        }
        boolean mixture = analysis.spec.model().isMixture();
        List<Hypothesis> draws = mixture ? samples.draws(DRAWS) : List.of();
        describeCurve(json.putArray("offset"), draws, ContaminantMessage::meanOffset);
        ArrayNode populations = json.putArray("populations");
        for (int k = 0; mixture && k < analysis.spec.model().populations(); k++) {
            int population = k;
            ObjectNode entry = populations.addObject();
            entry.set(
                    "share",
                    Marginal.over(draws, draw -> draw.share(population)).toJson());
            entry.set(
                    "sigma",
                    Marginal.over(draws, draw -> draw.scatter(population)).toJson());
            describeCurve(entry.putArray("offset"), draws, (draw, z) -> draw.offset(population, z));
        }
        json.put("unconfirmed", analysis.census().calibration.unconfirmed());
        json.put("expectedNonIa", analysis.census().calibration.expectedNonIa());
        if (!analysis.spec.rivals().isEmpty()) {
            describeForms(analysis, json.putArray("forms"));
        }
        return json;
    }

    private interface Curve {
        double at(Hypothesis draw, double z);
    }

    private static double meanOffset(Hypothesis draw, double z) {
        double sum = 0;
        for (int population = 0; population < draw.populations(); population++) {
            sum += draw.share(population) * draw.offset(population, z);
        }
        return sum;
    }

    private static void describeCurve(ArrayNode points, List<Hypothesis> draws, Curve curve) {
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

    /** The forms are equally likely beforehand. Δχ² is against the simplest mixture among them. */
    private static void describeForms(Analysis analysis, ArrayNode json) {
        List<ParticlePosterior> forms = analysis.posteriors.stream()
                .map(ParticlePosterior.class::cast)
                .sorted(Comparator.comparing(form -> form.model.spec().contaminant()))
                .toList();
        double greatest =
                forms.stream().mapToDouble(ParticlePosterior::logEvidence).max().orElseThrow();
        double total = forms.stream()
                .mapToDouble(form -> Math.exp(form.logEvidence() - greatest))
                .sum();
        boolean firstIsPure = forms.get(0).model.spec().contaminant() == ContaminantForm.NONE;
        double baseline = forms.get(firstIsPure ? 1 : 0).bestLogLikelihood();
        for (ParticlePosterior form : forms) {
            json.addObject()
                    .put("contaminant", form.model.spec().contaminant().toString())
                    .put("logEvidence", form.logEvidence())
                    .put("probability", Math.exp(form.logEvidence() - greatest) / total)
                    .put("deltaChi2", 2 * (baseline - form.bestLogLikelihood()));
        }
    }
}

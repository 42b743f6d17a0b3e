package io.beamsstream.analysis.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.model.biascor.BiasCorrection;
import io.beamsstream.model.biascor.SubsurveyOffset;

/** Writes the part of an estimate that says whether its bias is corrected, and by what. */
final class BiasCorrectionMessage {
    private BiasCorrectionMessage() {}

    static void describe(Sample<?> sample, ObjectNode json) {
        int corrected = sample.biasCorrected();
        String extent = corrected == sample.objects.size() ? "all" : "some";
        ArrayNode by = json.put("applied", corrected == 0 ? "none" : extent)
                .put("objects", corrected)
                .putArray("by");
        if (sample.subtractsBias()) {
            by.add("muBias");
        }
        BiasCorrection correction = sample.rules.correction;
        if (correction != null) {
            by.add("simulation");
            describe(correction, sample, json.putObject("simulation"));
        }
    }

    private static void describe(BiasCorrection correction, Sample<?> sample, ObjectNode json) {
        BiasCorrection.Simulated simulation = correction.simulation();
        json.put("digest", simulation.digest())
                .put("objects", simulation.objects())
                .put("nonIa", simulation.nonIa());
        ArrayNode subsurveys = json.putArray("subsurveys");
        for (SubsurveyOffset subsurvey : correction.subsurveys()) {
            ArrayNode knots = subsurveys
                    .addObject()
                    .put("name", subsurvey.name())
                    .put("n", sample.objectsIn(subsurvey.name()))
                    .put("simulated", subsurvey.objects())
                    .putArray("knots");
            subsurvey
                    .knots()
                    .forEach(knot -> knots.addObject()
                            .put("z", (float) knot.z())
                            .put("offset", (float) knot.offset())
                            .put("error", (float) knot.error()));
        }
    }
}

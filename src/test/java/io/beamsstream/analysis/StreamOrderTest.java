package io.beamsstream.analysis;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.SharedData.DES_CASE;
import static io.beamsstream.testing.SharedData.DES_MODEL_OPTIONS;

import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.SharedData;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StreamOrderTest {
    @ParameterizedTest
    @CsvSource({"file, 1", "file, 5000", "z, 20", "-z, 20", "p, 20", "-p, 20"})
    void theDesPosteriorDoesNotDependOnOrderOrBatchSize(String order, int batchSize) throws Exception {
        List<Detection> stream = new ArrayList<>(Detections.des());
        stream.sort(Comparator.comparingDouble(detection -> sortKey(order, detection.measurement())));

        assertAgrees(
                Engine.of(DES_MODEL_OPTIONS).stream(stream, batchSize).estimate(),
                SharedData.expected().path(DES_CASE));
    }

    @Test
    void batchesOfOneAndOfFiveThousandAgreeOnALargerSurvey() {
        List<Detection> survey = Detections.simulate("--count 7000");
        String model = "--cosmology flat-lcdm --contaminant linear";

        assertAgrees(
                Engine.of(model).stream(survey, 1).estimate(),
                Engine.of(model).stream(survey, 5000).estimate());
    }

    @Test
    void everyNonIaFirstEndsAtTheSamePosteriorAndEvidence() {
        List<Detection> survey = Detections.simulate("--count 3000");
        List<Detection> sorted = new ArrayList<>(survey);
        sorted.sort(
                Comparator.comparingDouble(detection -> detection.measurement().valueOf("trueIa")));

        assertAgrees(
                Engine.of("").stream(sorted, 200).estimate(),
                Engine.of("").fit(survey).estimate());
    }

    private static double sortKey(String order, Measurement object) {
        double p = object.confirmed() == Confirmation.IA ? 1 : object.pIa();
        double key = order.endsWith("z") ? object.z() : order.endsWith("p") ? p : 0;
        return order.startsWith("-") ? -key : key;
    }
}

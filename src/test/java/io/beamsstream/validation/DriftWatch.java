package io.beamsstream.validation;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * The drift alarm, read after every batch of a mock survey.
 *
 * @param readings one for each batch
 */
record DriftWatch(List<JsonNode> readings) {
    static final int BATCH = 100;

    /** The alarm reads 64 draws, so more particles change nothing but the time taken. */
    private static final int PARTICLES = 256;

    /** @param step in mag, half-way through */
    static DriftWatch of(int objects, double step, int seed) {
        List<Detection> survey = Detections.simulate("--count " + objects + " --drift " + step + " --seed " + seed);
        Engine engine = Engine.of("", Engine.sampler(PARTICLES, seed));
        List<JsonNode> readings = new ArrayList<>();
        for (int from = 0; from < objects; from += BATCH) {
            readings.add(engine.stream(survey.subList(from, from + BATCH), BATCH)
                    .estimate()
                    .at("/health/drift"));
        }
        return new DriftWatch(readings);
    }

    /** How many objects had arrived when the alarm first sounded, not counting the time up to {@code after}. */
    OptionalInt firstAlarm(int after) {
        return IntStream.range(after / BATCH, readings.size())
                .filter(i -> readings.get(i).path("alarm").asBoolean())
                .map(i -> (i + 1) * BATCH)
                .findFirst();
    }
}

package io.beamsstream.cli.demo;

import io.beamsstream.Internal;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.SurveySettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** What the demo streams. */
@Internal
public interface DemoSurvey {
    int SIMULATED_OBJECTS = 10_000;

    /** Messages a second. */
    double SIMULATED_RATE = 50;

    /** By parameter. Empty for a real survey. */
    Map<String, Double> truth();

    /** Messages a second, where the user gives no rate. */
    double usualRate();

    /** Readies the broker for this survey, and returns the roles that must come before inference. */
    default SurveySettings prepare(KafkaAccess kafka, Path scratch) throws IOException, InterruptedException {
        return SurveySettings.NONE;
    }

    /** Returns what it has sent, as in "20 detections". */
    String send(KafkaAccess kafka, double perSecond) throws IOException, InterruptedException;
}

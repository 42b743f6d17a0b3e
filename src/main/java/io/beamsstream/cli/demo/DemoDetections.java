package io.beamsstream.cli.demo;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSettings;
import io.beamsstream.analysis.sample.Cuts;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.options.AnalysisOptions;
import io.beamsstream.cli.simulate.MockOptions;
import io.beamsstream.simulation.MockSpec;
import io.beamsstream.simulation.MockSurvey;
import io.beamsstream.simulation.PopulationSpec;
import io.beamsstream.simulation.PopulationSurvey;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.Replay;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;

/** A survey of distances or SALT fits, which go straight to inference. */
@Internal
public record DemoDetections(List<Detection> detections, Map<String, Double> truth, double usualRate)
        implements DemoSurvey {
    private static final double TABLE_SECONDS = 20;

    public static DemoDetections ofTable(List<Detection> rows) {
        return new DemoDetections(rows, Map.of(), Math.max(1, rows.size() / TABLE_SECONDS));
    }

    /** Drawn from the main analysis's likelihood. The options get the depths of its subsurveys, if it has any. */
    public static DemoDetections simulated(AnalysisOptions options, UniformRandomProvider random)
            throws IOException, TableException {
        if (options.main().get(AnalysisSettings.LIKELIHOOD).modelsSelection()) {
            PopulationSpec spec = PopulationSpec.of(SIMULATED_OBJECTS, Map.of());
            options.defaultSubsurveys(spec.truth().depths());
            return new DemoDetections(
                    PopulationSurvey.draw(spec, random).toList(), spec.truth().asMap(), SIMULATED_RATE);
        }
        MockOptions mock = new MockOptions();
        mock.count = SIMULATED_OBJECTS;
        MockSpec spec = mock.toSpec();
        return new DemoDetections(
                MockSurvey.draw(spec, random).toList(),
                spec.truth(options.main().get(Cuts.IGNORE_CONFIRMATIONS)),
                SIMULATED_RATE);
    }

    @Override
    public String send(KafkaAccess kafka, double perSecond) throws IOException, InterruptedException {
        Replay.send(kafka, detections, perSecond, 1);
        return detections.size() + " detections";
    }
}

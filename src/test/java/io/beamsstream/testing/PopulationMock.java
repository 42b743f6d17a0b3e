package io.beamsstream.testing;

import io.beamsstream.catalog.Detection;
import io.beamsstream.simulation.PopulationSpec;
import io.beamsstream.simulation.PopulationSurvey;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.simple.RandomSource;

/** The survey that {@code simulate --likelihood population} draws. */
public final class PopulationMock {
    public static final String OPTIONS =
            "--likelihood population --subsurvey local=complete --subsurvey wide=22.5 --subsurvey deep=24.3";

    private PopulationMock() {}

    /** With the standard truth but for these values. */
    public static List<Detection> draw(int count, long seed, Map<String, Double> truth) {
        return PopulationSurvey.draw(PopulationSpec.of(count, truth), RandomSource.XO_SHI_RO_256_PP.create(seed))
                .toList();
    }
}

package io.beamsstream.testing;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.simulation.PopulationSpec;
import io.beamsstream.simulation.PopulationSurvey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.commons.rng.simple.RandomSource;

/** The survey that {@code simulate --likelihood population} draws. */
public final class PopulationMock {
    public static final String OPTIONS =
            "--likelihood population --subsurvey local=complete --subsurvey wide=22.5 --subsurvey deep=24.3";

    private PopulationMock() {}

    /** Made-up nodes near the object's own redshift and fit, for tests of the arithmetic and of the formats. */
    public static Detection overRedshift(Detection detection, Random random) {
        Measurement it = detection.measurement();
        SaltFit fit = it.salt();
        List<RedshiftFit.Node> nodes = new ArrayList<>();
        for (int k = 0, count = 2 + random.nextInt(8); k < count; k++) {
            double move = 0.05 * random.nextGaussian();
            SaltFit moved = new SaltFit(
                    fit.x0(),
                    fit.x0Err(),
                    fit.x1() + move,
                    fit.x1Err(),
                    fit.c() - move / 2,
                    fit.cErr(),
                    fit.covX1C(),
                    fit.covX1X0(),
                    fit.covCX0());
            nodes.add(new RedshiftFit.Node(
                    k % 2 == 0, it.z() * Math.exp(move), -3 * random.nextDouble(), -6 * random.nextDouble(), moved));
        }
        try {
            RedshiftFit made = RedshiftFit.of(it.z(), it.z(), 0.01 + 0.05 * it.z(), nodes);
            return detection.with(measurement -> measurement.with(made));
        } catch (InvalidDetectionException e) {
            throw new AssertionError(e);
        }
    }

    /** With the standard truth but for these values. */
    public static List<Detection> draw(int count, long seed, Map<String, Double> truth) {
        return PopulationSurvey.draw(PopulationSpec.of(count, truth), RandomSource.XO_SHI_RO_256_PP.create(seed))
                .toList();
    }
}

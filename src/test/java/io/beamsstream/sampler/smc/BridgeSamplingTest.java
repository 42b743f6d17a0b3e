package io.beamsstream.sampler.smc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BridgeSamplingTest {
    private static final double LOG_EVIDENCE = -1234.5;

    /** Importance weights at that distance have an effective share of e^-16. */
    @Property(seed = "7", tries = 20)
    void gaussiansFourSdsApartGiveTheEvidence(@ForAll long seed) {
        assertThat(bridge(4, new Random(seed)).orElseThrow()).isCloseTo(LOG_EVIDENCE, within(0.4));
    }

    @Test
    void samplesThatDoNotOverlapGiveNone() {
        assertThat(bridge(9, new Random(1))).isEmpty();
    }

    /** The proposal is a unit normal, and the posterior another at this distance. */
    private static OptionalDouble bridge(double distance, Random random) {
        DoubleUnaryOperator logRatio = x -> LOG_EVIDENCE + distance * (x - distance / 2);
        return BridgeSampling.logEvidence(
                DoubleStream.generate(() -> distance + random.nextGaussian())
                        .limit(2048)
                        .map(logRatio)
                        .toArray(),
                DoubleStream.generate(random::nextGaussian)
                        .limit(2048)
                        .map(logRatio)
                        .toArray());
    }
}

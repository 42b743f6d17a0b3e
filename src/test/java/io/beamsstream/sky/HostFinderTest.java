package io.beamsstream.sky;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.testing.CrowdedSky;
import java.util.Collections;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HostFinderTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void itAgreesWithBruteForceAtPolesBordersAndZero(int seed) {
        Random random = new Random(seed);
        CrowdedSky sky = CrowdedSky.draw(random, 30);
        HostFinder finder = new HostFinder(HostRule.USUAL, sky.objects().stream());
        Collections.shuffle(sky.galaxies(), random);

        sky.galaxies().stream()
                .filter(galaxy -> finder.wants(galaxy.position()))
                .forEach(finder::offer);

        assertThat(sky.objects())
                .anyMatch(object -> sky.hostOf(object).isEmpty())
                .anyMatch(object -> sky.hostOf(object).isPresent())
                .allSatisfy(object -> assertThat(
                                Optional.ofNullable(finder.hostOf(object)).map(HostMatch::galaxy))
                        .isEqualTo(sky.hostOf(object)));
    }
}

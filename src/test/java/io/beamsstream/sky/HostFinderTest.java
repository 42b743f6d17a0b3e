package io.beamsstream.sky;

import java.util.Collections;
import io.beamsstream.testing.CrowdedSky;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import java.util.Random;
import org.junit.jupiter.params.provider.ValueSource;
import static org.assertj.core.api.Assertions.assertThat;

class HostFinderTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void itAgreesWithBruteForceAtPolesBordersAndZero(int seed) {
        Random random = new Random(seed);
        CrowdedSky sky = CrowdedSky.draw(random, 30);
        HostFinder finder = new HostFinder(HostRule.USUAL, sky.objects().stream());
        Collections.shuffle(sky.galaxies(), random);

        sky.galaxies().stream().filter(galaxy -> finder.wants(galaxy.position())).forEach(finder::offer);

        assertThat(sky.objects()).anyMatch(object -> sky.hostOf(object).isEmpty()).anyMatch(object -> sky.hostOf(object).isPresent())
                .allSatisfy(object -> assertThat(Optional.ofNullable(finder.hostOf(object)).map(HostMatch::galaxy)).isEqualTo(sky.hostOf(object)));
    }
}

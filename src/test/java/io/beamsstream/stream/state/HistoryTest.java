package io.beamsstream.stream.state;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.Json;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class HistoryTest {
    @Test
    void aDecadeOfEstimatesKeepsItsWholeShapeInFewPointsAndFewWrites() {
        History history = History.NONE;
        int writes = 0;
        long last = 0;
        for (double seconds = 1; seconds < Duration.ofDays(3650).toSeconds(); seconds *= 1.001) {
            last = (long) seconds;
            History next = history.with(estimate(last, last / 30, "one"));
            writes += next.equals(history) ? 0 : 1;
            history = next;
        }

        assertThat(writes).isLessThan(1000);
        assertThat(history.points())
                .hasSize(History.MAX_POINTS)
                .map(History.Point::time)
                .isSorted()
                .startsWith(1000L);
        for (int i = 1; i < History.MAX_POINTS; i++) {
            History.Point before = history.points().get(i - 1);
            assertThat(history.points().get(i).time() - before.time()).isLessThan(last * 1000 / 20);
            assertThat(history.points().get(i).n()).isLessThan(2 * before.n() + 2);
        }
    }

    @Test
    void otherSettingsStartItAgain() {
        History history = History.NONE.with(estimate(0, 10, "one")).with(estimate(1, 20, "one"));

        assertThat(history.points()).hasSize(2);
        assertThat(history.with(estimate(2, 20, "other")).points())
                .singleElement()
                .satisfies(
                        point -> assertThat(point.parameters().get("omega_m")).containsExactly(0.2f, 0.3f, 0.4f));
    }

    private static JsonNode estimate(long seconds, long n, String digest) {
        return Json.parse("""
                {"time": "%s", "n": %d, "settingsDigest": "%s", "parameters": {"omega_m": {"median": 0.3, "interval68": [0.2, 0.4]}}}""".formatted(Instant.ofEpochSecond(seconds), n, digest));
    }
}

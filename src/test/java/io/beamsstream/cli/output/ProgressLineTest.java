package io.beamsstream.cli.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;

class ProgressLineTest {
    @Test
    void theTimeLeftFollowsTheRateAndGivesWayToTheTimeSpent() {
        assertThat(ProgressLine.time(0.25, 10, 12)).isEqualTo("about 28 s left");
        assertThat(ProgressLine.time(0.01, 6, 6)).isEqualTo("about 10 min left");
        assertThat(ProgressLine.time(0.25, 10, 41)).isEqualTo("41 s so far");
        assertThat(ProgressLine.time(0, 0, 3)).isEqualTo("3 s so far");
    }

    @Test
    void itCountsWhatIsReadAndClearsItself() {
        List<String> screen = new CopyOnWriteArrayList<>();
        try (ProgressLine line = new ProgressLine("Sending", screen::add, true)) {
            assertThat(line.counting(List.of("a", "b", "c"), "rows").get(2)).isEqualTo("c");
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> screen.stream().anyMatch(text -> text.startsWith("Sending: 2 of 3 rows, ")));
        }
        assertThat(screen).endsWith("");
    }
}

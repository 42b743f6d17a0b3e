package io.beamsstream.stream.infer;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.stream.state.Progress;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class InputLossTest {
    private static final Progress EMPTY = progress("", Map.of());
    private static final Progress CAUGHT_UP = progress("id", Map.of(0, 400L));

    @Test
    void aTopicThatKeepsEverythingNeedsNoWarning() {
        assertThat(input(0, false).warnings(EMPTY)).isEmpty();
        assertThat(input(0, false).warnings(CAUGHT_UP)).isEmpty();
    }

    @Test
    void theLossOfAFreshStartIsStatedWhileTheStateIsStillThere() {
        for (InputLoss input : List.of(input(0, true), input(300, true), input(300, false))) {
            assertThat(input.warnings(CAUGHT_UP)).singleElement().asString().contains("a fresh start would lose");
        }
    }

    @Test
    void whatWasNeverReadIsNamedWithOrWithoutAState() {
        assertThat(input(300, true).warnings(EMPTY)).anyMatch(warning -> warning.contains("offsets 0 to 299 of in-0"));
        assertThat(input(500, true).warnings(CAUGHT_UP)).anyMatch(warning -> warning.contains("offsets 400 to 499"));
    }

    private static InputLoss input(long earliest, boolean expires) {
        return new InputLoss("in", "id", Map.of(new TopicPartition("in", 0), earliest), expires);
    }

    private static Progress progress(String inputId, Map<Integer, Long> offsets) {
        return new Progress(0, inputId, offsets, Map.of(), List.of(), List.of(), Map.of(), Map.of(), "");
    }
}

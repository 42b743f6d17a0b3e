package io.beamsstream.stream.state;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.beamsstream.Internal;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * How far the writer has come. It is the last state record of every transaction that publishes an estimate.
 *
 * @param inputId the id of the topic that the offsets belong to
 * @param offsets the next one to read, by partition
 * @param leaderEpochs that of the last message read, by partition; left out if there are none
 * @param analyses those whose stored reports are current
 * @param posteriors those whose stored checkpoints are current
 * @param messages a count of every message ever taken in, by outcome
 * @param deadLetters the same for unusable ones, by reason
 * @param blinding the id of the key that the stored results were made with; empty, and left out, if there was none
 */
@Internal
public record Progress(
        long sequence,
        String inputId,
        Map<Integer, Long> offsets,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<Integer, Integer> leaderEpochs,
        List<String> analyses,
        List<String> posteriors,
        Map<String, Long> messages,
        Map<String, Long> deadLetters,
        @JsonInclude(JsonInclude.Include.NON_EMPTY) String blinding) {
    static final Progress NONE = new Progress(0, "", Map.of(), Map.of(), List.of(), List.of(), Map.of(), Map.of(), "");

    /** The start, if the input topic has been replaced since. */
    public InputPosition positionIn(String topicId) {
        return inputId.equals(topicId) ? new InputPosition(offsets, leaderEpochs) : InputPosition.START;
    }

    /** Every message ever taken in, usable or not. */
    public long total() {
        return Stream.concat(messages.values().stream(), deadLetters.values().stream())
                .mapToLong(Long::longValue)
                .sum();
    }
}

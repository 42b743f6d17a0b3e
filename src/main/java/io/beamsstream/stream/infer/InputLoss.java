package io.beamsstream.stream.infer;

import io.beamsstream.stream.state.Progress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * What the detections topic has lost or will lose, for a new writer to say before it reads anything.
 *
 * @param earliest the first offset that the broker still has
 * @param expires whether the broker deletes old messages
 */
record InputLoss(String topic, String topicId, Map<TopicPartition, Long> earliest, boolean expires) {
    List<String> warnings(Progress progress) {
        List<String> warnings = new ArrayList<>();
        boolean replaced = !progress.inputId().isEmpty() && !progress.inputId().equals(topicId);
        if (replaced) {
            warnings.add(
                    topic
                            + " has been deleted and made again: keeping the catalogue, and reading the new topic from its start");
        }
        earliest.forEach((partition, first) -> {
            long next = progress.positionIn(topicId).offsets().getOrDefault(partition.partition(), 0L);
            if (next < first) {
                warnings.add(
                        "The broker deleted offsets %d to %d of %s before they were read, so the catalogue lacks any detections among them: send those again"
                                .formatted(next, first - 1, partition));
            }
        });
        if (expires) {
            warnings.add(
                    "The broker deletes old messages of %s, so a fresh start would lose their objects. Set retention.ms=-1 and retention.bytes=-1 on it, and see docs/runbook.md before deleting the state"
                            .formatted(topic));
        } else if (replaced || earliest.values().stream().anyMatch(first -> first > 0)) {
            warnings.add(
                    "%s no longer holds every detection, so a fresh start would lose objects. See docs/runbook.md before deleting the state"
                            .formatted(topic));
        }
        return warnings;
    }
}

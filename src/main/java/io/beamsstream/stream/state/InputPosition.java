package io.beamsstream.stream.state;

import io.beamsstream.Internal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/**
 * How far each partition of the input has been read. The consumer's own position is not enough. A deposed leader that is split from
 * its cluster answers that a newer offset is out of range, and the consumer then starts that partition again from its beginning.
 *
 * @param offsets the next one to read
 * @param leaderEpochs that of the last message read, where it is known
 */
@Internal
public record InputPosition(Map<Integer, Long> offsets, Map<Integer, Integer> leaderEpochs) {
    static final InputPosition START = new InputPosition(Map.of(), Map.of());

    /** The batch without the messages that have been read before. */
    public ConsumerRecords<byte[], byte[]> unread(ConsumerRecords<byte[], byte[]> batch) {
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> unread = new HashMap<>();
        for (TopicPartition partition : batch.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> messages = batch.records(partition);
            int read = (int) messages.stream().takeWhile(this::hasRead).count();
            if (read < messages.size()) {
                unread.put(partition, messages.subList(read, messages.size()));
            }
        }
        return new ConsumerRecords<>(unread, batch.nextOffsets());
    }

    public InputPosition after(ConsumerRecords<byte[], byte[]> batch) {
        InputPosition next = new InputPosition(new TreeMap<>(offsets), new TreeMap<>(leaderEpochs));
        for (TopicPartition partition : batch.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> messages = batch.records(partition);
            ConsumerRecord<byte[], byte[]> last = messages.get(messages.size() - 1);
            next.offsets.put(last.partition(), last.offset() + 1);
            last.leaderEpoch().ifPresent(epoch -> next.leaderEpochs.put(last.partition(), epoch));
        }
        return next;
    }

    /** An old offset under a newer leader is a new message: the broker lost the end of its log, and has used the offset again. */
    private boolean hasRead(ConsumerRecord<byte[], byte[]> message) {
        return message.offset() < offsets.getOrDefault(message.partition(), 0L)
                && message.leaderEpoch().orElse(0) <= leaderEpochs.getOrDefault(message.partition(), Integer.MAX_VALUE);
    }
}

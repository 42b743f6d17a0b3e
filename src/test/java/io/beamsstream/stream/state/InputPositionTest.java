package io.beamsstream.stream.state;

import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;

class InputPositionTest {
    private record Message(int partition, long offset, int leaderEpoch) {}

    private final InputPosition position = InputPosition.START.after(batch(new Message(0, 3, 1), new Message(0, 7, 2)));

    @Test
    void aPartitionThatStartsAgainIsNotTakenTwice() {
        var unread = position.unread(
                batch(new Message(0, 3, 1), new Message(0, 7, 2), new Message(0, 8, 2), new Message(1, 0, 0)));

        assertThat(unread).extracting(ConsumerRecord::offset).containsExactlyInAnyOrder(8L, 0L);
        assertThat(position.after(unread)).isEqualTo(new InputPosition(Map.of(0, 9L, 1, 1L), Map.of(0, 2, 1, 0)));
    }

    @Test
    void aBatchOfOldMessagesLeavesThePositionAlone() {
        var unread = position.unread(batch(new Message(0, 3, 1)));

        assertThat(unread.isEmpty()).isTrue();
        assertThat(position.after(unread)).isEqualTo(position);
    }

    @Test
    void offsetsThatABrokerUsesAgainAreTaken() {
        var unread = position.unread(batch(new Message(0, 3, 1), new Message(0, 4, 3)));

        assertThat(unread).extracting(ConsumerRecord::offset).containsExactly(4L);
        assertThat(position.after(unread)).isEqualTo(new InputPosition(Map.of(0, 5L), Map.of(0, 3)));
    }

    @Test
    void theOffsetsDecideInAStateWithoutEpochs() {
        var unread =
                new InputPosition(Map.of(0, 8L), Map.of()).unread(batch(new Message(0, 7, 2), new Message(0, 8, 2)));

        assertThat(unread).extracting(ConsumerRecord::offset).containsExactly(8L);
    }

    private static ConsumerRecords<byte[], byte[]> batch(Message... messages) {
        return new ConsumerRecords<>(
                Stream.of(messages)
                        .map(InputPositionTest::record)
                        .collect(groupingBy(record -> new TopicPartition(record.topic(), record.partition()))),
                Map.of());
    }

    private static ConsumerRecord<byte[], byte[]> record(Message message) {
        return new ConsumerRecord<>(
                "detections",
                message.partition,
                message.offset,
                0,
                TimestampType.CREATE_TIME,
                0,
                0,
                null,
                null,
                new RecordHeaders(),
                Optional.of(message.leaderEpoch));
    }
}

package io.beamsstream.stream.infer;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.stream.state.InputPosition;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BurstTest {
    private static final TopicPartition PARTITION = new TopicPartition("detections", 0);

    private static final InputPosition START = new InputPosition(Map.of(), Map.of());

    private final Deque<ConsumerRecords<byte[], byte[]>> waiting = new ArrayDeque<>();
    private long offset;

    @Test
    void thePiecesOfABurstBecomeOneBatchInTheirOrder() throws Exception {
        ConsumerRecords<byte[], byte[]> batch =
                gather(1000, 5000, 100, 400, 3, 50).unreadAt(START);

        assertThat(batch.records(PARTITION))
                .extracting(ConsumerRecord::offset)
                .isEqualTo(LongStream.range(0, 503).boxed().toList());
        assertThat(batch.nextOffsets().get(PARTITION).offset()).isEqualTo(503);
    }

    @Test
    void messagesThatAreDeliveredAgainWithinABurstCountOnce() {
        ConsumerRecords<byte[], byte[]> first = piece(30);
        offset = 10;

        assertThat(new Burst(List.of(first, piece(30))).unreadAt(START).records(PARTITION))
                .extracting(ConsumerRecord::offset)
                .isEqualTo(LongStream.range(0, 40).boxed().toList());
    }

    @Test
    void liveTrafficDoesNotWaitUnlessTheCatalogueIsEmpty() throws Exception {
        assertThat(gather(1000, 5000, 3, 3).count()).isEqualTo(3);
        assertThat(gather(0, 5000, 3, 3).count()).isEqualTo(6);
    }

    @Test
    void aPieceThatWouldOverfillTheTransactionIsLeftForTheNext() throws Exception {
        assertThat(gather(1000, 500, 200, 200, 200).count()).isEqualTo(400);
        assertThat(waiting).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"100, 700", "1000, 500"})
    void aBurstThatDoublesTheCatalogueOutlastsAPause(int held, int gathered) throws Exception {
        waiting.addAll(List.of(piece(500), piece(200)));

        assertThat(Burst.gather(
                                waiting.remove(),
                                (timeout, most) -> timeout.toMillis() < 250 ? null : waiting.poll(),
                                held,
                                5000)
                        .count())
                .isEqualTo(gathered);
    }

    private Burst gather(int held, int mostMessages, int... sizes) throws InterruptedException {
        waiting.clear();
        IntStream.of(sizes).forEach(size -> waiting.add(piece(size)));
        return Burst.gather(
                waiting.remove(),
                (timeout, most) -> waiting.isEmpty() || waiting.peek().count() > most ? null : waiting.remove(),
                held,
                mostMessages);
    }

    private ConsumerRecords<byte[], byte[]> piece(int size) {
        List<ConsumerRecord<byte[], byte[]>> records = Stream.generate(
                        () -> new ConsumerRecord<>(PARTITION.topic(), 0, offset++, new byte[0], new byte[0]))
                .limit(size)
                .toList();
        return new ConsumerRecords<>(Map.of(PARTITION, records), Map.of(PARTITION, new OffsetAndMetadata(offset)));
    }
}

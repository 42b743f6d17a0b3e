package io.beamsstream.stream.infer;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class FetchedBatchesTest {
    private final FetchedBatches fetched = new FetchedBatches();

    @Test
    void batchesFetchedBeforeASeekAreDropped() {
        fetched.open();
        var stale = fetch();
        fetched.open();
        var first = fetch();
        var second = fetch();

        assertThat(List.of(accepts(stale), accepts(first), accepts(second), accepts(second)))
                .containsExactly(false, true, true, false);
        assertThat(fetched.isOpen()).isTrue();
    }

    @Test
    void nothingIsAcceptedBetweenARebalanceAndTheNextSeek() {
        fetched.open();
        var before = fetch();
        fetched.close();

        assertThat(accepts(before)).isFalse();
        assertThat(accepts(fetch())).isFalse();
    }

    @Test
    void aLostBatchForcesASeek() {
        fetched.open();
        fetch();

        assertThat(accepts(fetch())).isFalse();
        assertThat(fetched.isOpen()).isFalse();
    }

    @Test
    void aTicketIsSmallAndGivesBackItsWholeBatch() {
        fetched.open();
        var batch = batch();
        var ticket = fetched.add(batch);

        assertThat(ticket).extracting(ConsumerRecord::offset).containsExactlyInAnyOrder(1L, 7L);
        assertThat(fetched.redeem(ticket)).isSameAs(batch);
    }

    private boolean accepts(ConsumerRecords<byte[], byte[]> ticket) {
        return fetched.redeem(ticket) != null;
    }

    private ConsumerRecords<byte[], byte[]> fetch() {
        return fetched.add(batch());
    }

    private static ConsumerRecords<byte[], byte[]> batch() {
        return new ConsumerRecords<>(
                Map.of(
                        new TopicPartition("t", 0), List.of(message(0, 0), message(0, 1)),
                        new TopicPartition("t", 1), List.of(message(1, 7))),
                Map.of());
    }

    private static ConsumerRecord<byte[], byte[]> message(int partition, long offset) {
        return new ConsumerRecord<>("t", partition, offset, null, new byte[1]);
    }
}

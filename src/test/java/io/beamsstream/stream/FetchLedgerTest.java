package io.beamsstream.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class FetchLedgerTest {
    private final FetchLedger ledger = new FetchLedger();

    @Test
    void batchesFetchedBeforeASeekAreDropped() {
        ledger.open();
        var stale = fetch();
        ledger.open();
        var first = fetch();
        var second = fetch();

        assertThat(List.of(accepts(stale), accepts(first), accepts(second), accepts(second)))
                .containsExactly(false, true, true, false);
        assertThat(ledger.isOpen()).isTrue();
    }

    @Test
    void nothingIsAcceptedBetweenARebalanceAndTheNextSeek() {
        ledger.open();
        var before = fetch();
        ledger.close();

        assertThat(accepts(before)).isFalse();
        assertThat(accepts(fetch())).isFalse();
    }

    @Test
    void aLostBatchForcesASeek() {
        ledger.open();
        fetch();

        assertThat(accepts(fetch())).isFalse();
        assertThat(ledger.isOpen()).isFalse();
    }

    @Test
    void aTicketIsSmallAndGivesBackItsWholeBatch() {
        ledger.open();
        var batch = batch();
        var ticket = ledger.fetched(batch);

        assertThat(ticket).extracting(ConsumerRecord::offset).containsExactlyInAnyOrder(1L, 7L);
        assertThat(ledger.redeem(ticket)).isSameAs(batch);
    }

    private boolean accepts(ConsumerRecords<byte[], byte[]> ticket) {
        return ledger.redeem(ticket) != null;
    }

    private ConsumerRecords<byte[], byte[]> fetch() {
        return ledger.fetched(batch());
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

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

        assertThat(List.of(ledger.accept(stale), ledger.accept(first), ledger.accept(second), ledger.accept(second)))
                .containsExactly(false, true, true, false);
        assertThat(ledger.isOpen()).isTrue();
    }

    @Test
    void nothingIsAcceptedBetweenARebalanceAndTheNextSeek() {
        ledger.open();
        var before = fetch();
        ledger.close();

        assertThat(ledger.accept(before)).isFalse();
        assertThat(ledger.accept(fetch())).isFalse();
    }

    @Test
    void aLostBatchForcesASeek() {
        ledger.open();
        fetch();

        assertThat(ledger.accept(fetch())).isFalse();
        assertThat(ledger.isOpen()).isFalse();
    }

    private ConsumerRecords<String, String> fetch() {
        var batch = new ConsumerRecords<>(
                Map.of(new TopicPartition("t", 0), List.of(new ConsumerRecord<>("t", 0, 0, "k", "v"))), Map.of());
        ledger.fetched(batch);
        return batch;
    }
}

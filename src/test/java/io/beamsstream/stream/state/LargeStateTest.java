package io.beamsstream.stream.state;

import static io.beamsstream.stream.state.SavedRecords.delivered;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LargeStateTest {
    private final StoredState state = new StoredState(List.of());

    @ParameterizedTest
    @CsvSource({"200, 4096, 256", "80, 2048, 256", "2, 50000, 0", "1000, 1, 1"})
    void noRecordComesNearKafkasLimit(int parameters, int particles, int points) {
        LargeState large = LargeState.of(parameters, particles, points);
        List<ProducerRecord<byte[], byte[]>> records = large.records("state");
        state.apply(delivered(records));

        assertThat(records).map(record -> record.value().length).allMatch(bytes -> bytes < 400_000);
        large.assertIsHeldBy(state);
    }

    @Test
    void stalePartsAreNeverReadBack() {
        Map<String, ProducerRecord<byte[], byte[]>> compacted = new LinkedHashMap<>();
        for (LargeState next : List.of(
                LargeState.of(200, 1000, 200),
                LargeState.of(100, 500, 100),
                LargeState.of(5, 64, 3),
                LargeState.of(150, 600, 120))) {
            List<ProducerRecord<byte[], byte[]>> records = next.records("state");
            for (ProducerRecord<byte[], byte[]> record : records) {
                compacted.remove(key(record));
                compacted.put(key(record), record);
            }
            StoredState restarted = new StoredState(List.of());
            restarted.apply(delivered(List.copyOf(compacted.values())));
            state.apply(delivered(records));

            next.assertIsHeldBy(restarted);
            next.assertIsHeldBy(state);
        }
    }

    @Test
    void aHistoryThatLacksAPartIsNotMadeUpFromAnEarlierOne() {
        state.apply(delivered(LargeState.of(200, 1, 100).records("state")));
        List<ProducerRecord<byte[], byte[]>> later =
                new ArrayList<>(LargeState.of(200, 1, 101).records("state"));
        later.removeIf(record -> key(record).equals("points/main/1"));
        state.apply(delivered(later));

        assertThat(state.committed().histories()).isEmpty();
    }

    @Test
    void aModelAsSmallAsTheDistanceLikelihoodsStaysInFormatOne() {
        assertThat(LargeState.of(22, 8192, History.MAX_POINTS).records("state"))
                .map(SavedRecords::version)
                .containsOnly("1");
    }

    private static String key(ProducerRecord<byte[], byte[]> record) {
        return new String(record.key(), UTF_8);
    }
}

package io.beamsstream.stream.state;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.analysis.Checkpoint;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;

/** A checkpoint and a history of the analysis "main", of any size. */
record LargeState(Checkpoint checkpoint, History history) {
    static LargeState of(int parameters, int particles, int points) {
        Random random = new Random(parameters + particles + points);
        List<double[]> rows = IntStream.range(0, particles)
                .mapToObj(row -> random.doubles(parameters + 2).toArray())
                .toList();
        List<History.Point> past = new ArrayList<>();
        for (int point = 0; point < points; point++) {
            Map<String, List<Float>> values = new LinkedHashMap<>();
            for (int parameter = 0; parameter < parameters; parameter++) {
                values.put(
                        "x1_mean.DES-deep" + parameter,
                        List.of(-random.nextFloat(), random.nextFloat() / 1e4f, random.nextFloat()));
            }
            past.add(new History.Point(point, 1_800_000_000_000L + point, 1000L * point, values));
        }
        Checkpoint.Tally tally = new Checkpoint.Tally(particles, 0, "", 0.5, 0.9, 0, 0, 0, 0);
        return new LargeState(
                new Checkpoint("settings " + parameters, tally, rows), new History("model " + parameters, past));
    }

    /** As one transaction holds them. */
    List<ProducerRecord<byte[], byte[]>> records(String topic) {
        StateFormat format = new StateFormat(topic);
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>(format.checkpoint("main", checkpoint));
        records.addAll(format.history("main", history));
        records.add(format.progress(
                new Progress(1, "", Map.of(), Map.of(), List.of(), List.of("main"), Map.of(), Map.of(), "")));
        return records;
    }

    void assertIsHeldBy(StoredState state) {
        Checkpoint read = state.checkpoints().get("main");
        assertThat(read.settings()).isEqualTo(checkpoint.settings());
        assertThat(read.tally()).isEqualTo(checkpoint.tally());
        assertThat(read.particles().toArray(double[][]::new))
                .isDeepEqualTo(checkpoint.particles().toArray(double[][]::new));
        assertThat(state.committed().histories()).isEqualTo(Map.of("main", history));
    }
}

package io.beamsstream.benchmark;

import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.RunningService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** A writer's estimates from its first, as they are committed. Asking over HTTP would add its interval to every wait. */
final class EstimateFeed implements AutoCloseable {
    private final RunningService service;
    private final KafkaConsumer<byte[], byte[]> reader;

    EstimateFeed(Deployment kafka, RunningService service) {
        this.service = service;
        reader = new KafkaConsumer<>(
                Map.of("bootstrap.servers", kafka.servers, "isolation.level", "read_committed"),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer());
        reader.assign(List.of(new TopicPartition(kafka.topic("estimates"), 0)));
        reader.seekToBeginning(reader.assignment());
    }

    void skipToNow() {
        reader.endOffsets(reader.assignment()).forEach(reader::seek);
    }

    /** Of this many objects, with no lag. */
    static Predicate<JsonNode> holds(int objects) {
        return estimate -> number(estimate, "/n") == objects
                && estimate.at("/diagnostics/lag").asInt() == 0;
    }

    /** Empty if none comes within a second. */
    List<JsonNode> next() {
        List<JsonNode> estimates = new ArrayList<>();
        reader.poll(Duration.ofSeconds(1)).forEach(record -> estimates.add(Json.parse(record.value())));
        if (estimates.isEmpty()) {
            assertThat(service.process.process().isAlive())
                    .as(service.process::log)
                    .isTrue();
        }
        return estimates;
    }

    /** Only the test's own timeout bounds the wait. */
    JsonNode await(Predicate<JsonNode> wanted) {
        while (true) {
            for (JsonNode estimate : next()) {
                if (wanted.test(estimate)) {
                    return estimate;
                }
            }
        }
    }

    @Override
    public void close() {
        reader.close();
    }
}

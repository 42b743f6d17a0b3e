package io.beamsstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.cli.Cli;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** One set of topics, by default on the shared broker, with the services that a test starts on them and clients of its own. */
public final class Deployment implements AutoCloseable {
    private static final AtomicInteger COUNT = new AtomicInteger();

    public final String servers;
    public final Admin admin;

    private final String prefix;
    private final List<RunningService> services = new ArrayList<>();
    private final Collection<Future<RecordMetadata>> sends = new ConcurrentLinkedQueue<>();
    private final KafkaProducer<byte[], byte[]> producer;

    public Deployment() {
        this("test" + COUNT.incrementAndGet());
    }

    public Deployment(String prefix) {
        this(prefix, TestBroker.SHARED.bootstrapServers());
    }

    public Deployment(String prefix, String servers) {
        this.prefix = prefix;
        this.servers = servers;
        admin = Admin.create(Map.of("bootstrap.servers", servers));
        producer = new KafkaProducer<>(
                Map.of(
                        "bootstrap.servers",
                        servers,
                        "max.request.size",
                        16 << 20,
                        "request.timeout.ms",
                        10_000,
                        "delivery.timeout.ms",
                        300_000,
                        "max.block.ms",
                        300_000),
                new ByteArraySerializer(),
                new ByteArraySerializer());
    }

    /** Empty of the prefix where that is the default, so that the default is tested too. */
    public List<String> options() {
        return Cli.words("--bootstrap-servers", servers, prefix.equals("beams") ? "" : "--topic-prefix " + prefix);
    }

    public RunningService serve(Object... options) throws IOException {
        return serve(Map.of(), options);
    }

    public RunningService serve(Map<String, String> environment, Object... options) throws IOException {
        return serveWith(List.of(BeamsProcess.LAUNCHER), "127.0.0.1", environment, options);
    }

    /** With another release, or on another host. */
    public RunningService serveWith(List<?> launcher, String host, Map<String, String> environment, Object... options)
            throws IOException {
        services.add(new RunningService(
                launcher, host, BeamsProcess.freePort(), environment, "serve", options(), Cli.words(options)));
        return services.get(services.size() - 1);
    }

    public String topic(String name) {
        return prefix + "." + name;
    }

    public void createTopic(String name, int partitions, Map<String, String> configuration)
            throws ExecutionException, InterruptedException {
        admin.createTopics(List.of(
                        new NewTopic(topic(name), Optional.of(partitions), Optional.empty()).configs(configuration)))
                .all()
                .get();
        // As in the service: a producer that starts before the leader does can get its batches out of order for good.
        Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
        for (int partition = 0; partition < partitions; partition++) {
            ends.put(new TopicPartition(topic(name), partition), OffsetSpec.latest());
        }
        await().pollDelay(Duration.ZERO)
                .atMost(BeamsProcess.PATIENCE)
                .ignoreExceptions()
                .until(() -> admin.listOffsets(ends).all().get().size() == partitions);
    }

    /** Of the whole broker, which would otherwise still be compacting them while a benchmark times the next thing. */
    public void deleteEveryTopic() throws ExecutionException, InterruptedException {
        admin.deleteTopics(admin.listTopics().names().get()).all().get();
    }

    public void awaitDeleted(String name) {
        await().atMost(BeamsProcess.PATIENCE)
                .until(() -> !admin.listTopics().names().get().contains(topic(name)));
    }

    public static JsonNode chartTopics() throws IOException {
        return new YAMLMapper().readTree(new File("helm/beams-stream/files/topics.yaml"));
    }

    public void assertIsAsTheChartWouldMakeIt(String name) throws Exception {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic(name));
        Map<String, String> own = new HashMap<>();
        admin.describeConfigs(List.of(resource)).all().get().get(resource).entries().stream()
                .filter(entry -> entry.source().name().equals("DYNAMIC_TOPIC_CONFIG"))
                .forEach(entry -> own.put(entry.name(), entry.value()));
        assertThat(Json.MAPPER.<JsonNode>valueToTree(own))
                .isEqualTo(chartTopics().get(name));
    }

    public void send(ProducerRecord<byte[], byte[]> record) {
        sends.add(producer.send(record));
    }

    /** Single quotes stand for double ones. Either part may be null. */
    public void send(String key, String value) {
        send("detections", key, value);
    }

    public void send(String name, String key, String value) {
        send(new ProducerRecord<>(
                topic(name),
                key == null ? null : key.getBytes(UTF_8),
                value == null ? null : value.replace('\'', '"').getBytes(UTF_8)));
    }

    public void send(List<Detection> detections) {
        detections.forEach(
                detection -> send(new ProducerRecord<>(topic("detections"), DetectionJson.write(detection))));
    }

    /** For more than would fit in memory. They do not count in {@link #flush}. */
    public void sendAll(Stream<Detection> detections) {
        detections.forEach(detection -> {
            var unused = producer.send(new ProducerRecord<>(topic("detections"), DetectionJson.write(detection)));
        });
        producer.flush();
    }

    /** Waits for the broker to have every record, and returns how many have been sent in all. */
    public int flush() throws ExecutionException, InterruptedException {
        for (Future<RecordMetadata> send : sends) {
            send.get();
        }
        return sends.size();
    }

    /** Everything committed so far. */
    public List<ConsumerRecord<byte[], byte[]>> read(String name) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        try (var consumer = new KafkaConsumer<>(
                Map.of("bootstrap.servers", servers, "isolation.level", "read_committed"),
                new ByteArrayDeserializer(),
                new ByteArrayDeserializer())) {
            List<TopicPartition> partitions = consumer.partitionsFor(topic(name)).stream()
                    .map(info -> new TopicPartition(info.topic(), info.partition()))
                    .toList();
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            while (partitions.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                consumer.poll(Duration.ofMillis(200)).forEach(records::add);
            }
        }
        return records;
    }

    /** Without the tombstones. */
    public List<JsonNode> readJson(String name) {
        return read(name).stream()
                .filter(record -> record.value() != null)
                .map(record -> Json.parse(record.value()))
                .toList();
    }

    /** What {@code fit} makes of the usable messages on the detections topic. */
    public JsonNode fitInput(String model, Path folder) throws IOException {
        Path input = Files.write(
                folder.resolve("input.jsonl"),
                read("detections").stream()
                        .map(record -> new String(record.value(), UTF_8))
                        .filter(value -> value.startsWith("{"))
                        .toList());
        return Cli.run("fit --json --distance either", model, input).estimate();
    }

    /** That the committed messages are numbered from 1 with no gap or repeat, and get at least this far. */
    public void assertSequenceIsUnbroken(String name, long reached) {
        List<Long> sequence = readJson(name).stream()
                .map(message -> message.path("sequence").asLong())
                .toList();
        assertThat(sequence)
                .hasSizeGreaterThanOrEqualTo((int) reached)
                .isEqualTo(LongStream.rangeClosed(1, sequence.size()).boxed().toList());
    }

    /** What compaction would leave of a topic. */
    public Map<String, JsonNode> readLatest(String name) {
        Map<String, JsonNode> latest = new HashMap<>();
        read(name)
                .forEach(record -> latest.compute(
                        new String(record.key(), UTF_8),
                        (key, old) -> record.value() == null ? null : Json.parse(record.value())));
        return latest;
    }

    @Override
    public void close() {
        services.forEach(RunningService::close);
        producer.close(Duration.ZERO);
        admin.close(Duration.ZERO);
    }
}

package io.beamsstream.stream.state;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.Checkpoint;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.codec.DetectionBuilder;
import io.beamsstream.stream.kafka.RefusalException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * The records of the state topic, as {@code docs/state-format.md} describes them. The names of the record components
 * here, in {@link Progress} and in {@link Checkpoint.Tally} are part of the format.
 */
@Internal
public final class StateFormat {
    /** A record has the first version unless it needs the latest, so that a release that knows no other can still read it. */
    private static final String FIRST_VERSION = "1";

    private static final String LATEST_VERSION = "2";

    private static final String VERSION_HEADER = "beams-format";
    private static final String ALIAS_HEADER = "beams-key";

    /** Well under half of Kafka's default limit, and enough for the whole history of any distance likelihood. */
    private static final int PART_BYTES = 384 << 10;

    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .build();

    record CheckpointHead(String settings, Checkpoint.Tally tally, int parts, int width) {}

    /** Stands for a history that is too large for one record. */
    record HistoryHead(String model, int parts) {}

    record HistoryPart(List<History.Point> points) {}

    record StoredReport(ObjectNode estimate, JsonNode contaminants) {}

    /** Receives decoded records. */
    interface Sink {
        void object(Detection detection, @Nullable String alias);

        void checkpoint(String posterior, CheckpointHead head);

        /** A part is named by its posterior, a slash, and its number. */
        void particles(String part, double[] numbers);

        void report(String analysis, StoredReport report);

        void history(String analysis, History history);

        /** Follows all of its parts. */
        void historyHead(String analysis, HistoryHead head);

        /** A part is named by its analysis, a slash, and its number. */
        void historyPart(String part, HistoryPart points);

        void progress(Progress progress);

        /** Of a key that {@link #posteriorOf} knows, split at its first slash. */
        void delete(String kind, String name);
    }

    private final String topic;

    public StateFormat(String topic) {
        this.topic = topic;
    }

    public ProducerRecord<byte[], byte[]> object(Detection detection, @Nullable String alias) {
        ProducerRecord<byte[], byte[]> record = record(
                "object/" + detection.object().key(),
                DetectionJson.write(detection),
                versionFor(detection.measurement()));
        if (alias != null) {
            record.headers().add(ALIAS_HEADER, alias.getBytes(ISO_8859_1));
        }
        return record;
    }

    public List<ProducerRecord<byte[], byte[]>> checkpoint(String posterior, Checkpoint checkpoint) {
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        List<double[]> rows = checkpoint.particles();
        int width = rows.get(0).length;
        // Base64 makes four bytes of three.
        int rowsPerPart = Math.max(1, PART_BYTES / 4 * 3 / (width * Double.BYTES));
        for (int from = 0; from < rows.size(); from += rowsPerPart) {
            List<double[]> part = rows.subList(from, Math.min(rows.size(), from + rowsPerPart));
            ByteBuffer bytes = ByteBuffer.allocate(part.size() * width * Double.BYTES);
            part.forEach(bytes.asDoubleBuffer()::put);
            records.add(record("particles/" + posterior + "/" + records.size(), json(bytes.array())));
        }
        CheckpointHead head = new CheckpointHead(checkpoint.settings(), checkpoint.tally(), records.size(), width);
        records.add(record("checkpoint/" + posterior, json(head)));
        return records;
    }

    public ProducerRecord<byte[], byte[]> report(Report report) {
        return record("report/" + report.analysis(), json(new StoredReport(report.estimate(), report.contaminants())));
    }

    public List<ProducerRecord<byte[], byte[]>> history(String analysis, History history) {
        List<List<History.Point>> parts = splitByBytes(history.points());
        if (parts.size() <= 1) {
            return List.of(record("history/" + analysis, json(history)));
        }
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        for (List<History.Point> part : parts) {
            records.add(
                    record("points/" + analysis + "/" + records.size(), json(new HistoryPart(part)), LATEST_VERSION));
        }
        records.add(
                record("history/" + analysis, json(new HistoryHead(history.model(), parts.size())), LATEST_VERSION));
        return records;
    }

    public ProducerRecord<byte[], byte[]> progress(Progress progress) {
        // A release that knows nothing of blinding must stop, and not go on unblinded.
        return record("progress", json(progress), progress.blinding().isEmpty() ? FIRST_VERSION : LATEST_VERSION);
    }

    /** Not every release that reads the first version knows these, so they have the latest. */
    public ProducerRecord<byte[], byte[]> tombstone(String resultKey) {
        return record(resultKey, null, LATEST_VERSION);
    }

    /** The posterior whose results a key holds, or null if it holds none. An analysis has the name of its own posterior. */
    public static @Nullable String posteriorOf(String key) {
        int slash = key.indexOf('/');
        return switch (key.substring(0, Math.max(0, slash))) {
            case "checkpoint", "report", "history" -> key.substring(slash + 1);
            case "particles", "points" -> key.substring(slash + 1).replaceFirst("/\\d+$", "");
            default -> null;
        };
    }

    /**
     * Returns what the record does to a sink. Refuses one that it cannot read whole: to skip it would be to lose an object
     * without a trace.
     */
    static Consumer<Sink> decode(ConsumerRecord<byte[], byte[]> record) {
        String version = knownVersion(record);
        String[] key = (record.key() == null ? "" : new String(record.key(), UTF_8)).split("/", 2);
        String name = key[key.length - 1];
        if (record.value() == null && posteriorOf(String.join("/", key)) != null) {
            return sink -> sink.delete(key[0], name);
        }
        byte[] value = record.value() == null ? new byte[0] : record.value();
        try {
            return switch (key[0]) {
                case "object" -> {
                    Header header = record.headers().lastHeader(ALIAS_HEADER);
                    String alias = header == null ? null : new String(header.value(), ISO_8859_1);
                    yield with(DetectionJson.read(value, false), (sink, detection) -> sink.object(detection, alias));
                }
                case "particles" -> {
                    var stored = ByteBuffer.wrap(parse(value, byte[].class)).asDoubleBuffer();
                    double[] numbers = new double[stored.remaining()];
                    stored.get(numbers);
                    yield sink -> sink.particles(name, numbers);
                }
                case "checkpoint" ->
                    with(parse(value, CheckpointHead.class), (sink, head) -> sink.checkpoint(name, head));
                case "report" -> with(parse(value, StoredReport.class), (sink, report) -> sink.report(name, report));
                case "history" ->
                    version.equals(FIRST_VERSION)
                            ? with(parse(value, History.class), (sink, history) -> sink.history(name, history))
                            : with(parse(value, HistoryHead.class), (sink, head) -> sink.historyHead(name, head));
                case "points" -> with(parse(value, HistoryPart.class), (sink, part) -> sink.historyPart(name, part));
                case "progress" -> with(parseProgress(value), Sink::progress);
                default -> throw refusal(record, "has the unknown key " + UserText.quote(key[0]));
            };
        } catch (IOException | InvalidDetectionException e) {
            throw refusal(record, "is damaged (" + UserText.quote(String.valueOf(e.getMessage())) + ")");
        }
    }

    /** For a record that has been decoded. */
    static boolean isObject(ConsumerRecord<byte[], byte[]> record) {
        return new String(record.key(), UTF_8).startsWith("object/");
    }

    public static byte[] json(Object value) {
        try {
            return JSON.writeValueAsBytes(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static <T> Consumer<Sink> with(T parsed, BiConsumer<Sink, T> effect) {
        return sink -> effect.accept(sink, parsed);
    }

    static <T> T parse(byte[] value, Class<T> type) throws IOException {
        T parsed = JSON.readValue(value, type);
        if (parsed == null) {
            throw new IOException("the value is null");
        }
        return parsed;
    }

    private static Progress parseProgress(byte[] value) throws IOException {
        ObjectNode progress = parse(value, ObjectNode.class);
        progress.putIfAbsent("blinding", progress.textNode(""));
        progress.putIfAbsent("leaderEpochs", progress.objectNode());
        return JSON.treeToValue(progress, Progress.class);
    }

    /** The first version has no subsurvey, shifts or fitted redshift, and has a fit beside {@code mu} only as extra fields. */
    private static String versionFor(@Nullable Measurement measurement) {
        if (measurement == null) {
            return FIRST_VERSION;
        }
        if (!measurement.shifts().isEmpty()
                || !measurement.subsurvey().isEmpty()
                || measurement.redshiftFit() != null) {
            return LATEST_VERSION;
        }
        SaltFit besideMu = Double.isNaN(measurement.mu()) ? null : measurement.salt();
        boolean fitIsKept = besideMu == null || besideMu.equals(DetectionBuilder.plainFit(measurement.extras()));
        return fitIsKept ? FIRST_VERSION : LATEST_VERSION;
    }

    private static List<List<History.Point>> splitByBytes(List<History.Point> points) {
        List<List<History.Point>> parts = new ArrayList<>();
        int room = 0;
        for (History.Point point : points) {
            int bytes = json(point).length + 1;
            if (bytes > room) {
                parts.add(new ArrayList<>());
                room = PART_BYTES;
            }
            parts.get(parts.size() - 1).add(point);
            room -= bytes;
        }
        return parts;
    }

    private static String knownVersion(ConsumerRecord<byte[], byte[]> record) {
        Header header = record.headers().lastHeader(VERSION_HEADER);
        if (header == null || header.value() == null) {
            throw refusal(record, "has no " + VERSION_HEADER + " header, so this service did not write it");
        }
        String version = new String(header.value(), UTF_8);
        if (!version.equals(FIRST_VERSION) && !version.equals(LATEST_VERSION)) {
            throw refusal(
                    record,
                    "is in state format %s, and this release reads only up to format %s. Run the newer release that wrote it"
                            .formatted(UserText.quote(version), LATEST_VERSION));
        }
        return version;
    }

    private static RefusalException refusal(ConsumerRecord<byte[], byte[]> record, String fault) {
        return new RefusalException("the record at offset %d of %s %s. The state has been left untouched"
                .formatted(record.offset(), record.topic(), fault));
    }

    private ProducerRecord<byte[], byte[]> record(String key, byte[] value) {
        return record(key, value, FIRST_VERSION);
    }

    /** Always partition 0, because the order of all records matters. */
    private ProducerRecord<byte[], byte[]> record(String key, byte @Nullable [] value, String version) {
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(topic, 0, key.getBytes(UTF_8), value);
        record.headers().add(VERSION_HEADER, version.getBytes(UTF_8));
        return record;
    }
}

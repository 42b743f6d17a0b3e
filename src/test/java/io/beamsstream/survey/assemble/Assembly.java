package io.beamsstream.survey.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.sky.SkySpec;
import io.beamsstream.survey.AssemblySpec;
import io.beamsstream.survey.AssemblyTopology;
import io.beamsstream.survey.Classifiers;
import io.beamsstream.survey.Lack;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.RealCurves;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.Stores;

/** The assembly topology with its real stores, on a clock that the test moves. */
final class Assembly implements AssemblyTopology.Listener, AutoCloseable {
    static final Duration REFIT_DELAY = Duration.ofSeconds(30);
    static final Duration EXPIRY = Duration.ofDays(10);
    private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");

    final Map<Lack, Long> waiting = new EnumMap<>(Lack.class);
    final List<String> warnings = new ArrayList<>();
    final TopologyTestDriver driver;
    int assessments;

    Assembly(Path stateFolder) {
        this(stateFolder, AnyModel.fitter());
    }

    Assembly(Path stateFolder, Salt3Fitter fitter) {
        this(stateFolder, atStatedRedshifts(fitter), Stores::persistentKeyValueStore);
    }

    /** The driver writes to disk after every record, which is too slow for thousands. */
    static Assembly inMemory(Path stateFolder) {
        return new Assembly(stateFolder, atStatedRedshifts(AnyModel.fitter()), Stores::inMemoryKeyValueStore);
    }

    static Assembly fittingRedshifts(Path stateFolder) {
        return new Assembly(
                stateFolder,
                new AssemblySpec(
                        RealCurves.fitter(),
                        0.1,
                        Double.NaN,
                        REFIT_DELAY,
                        EXPIRY,
                        true,
                        SkySpec.USUAL,
                        Classifiers.ANY),
                Stores::inMemoryKeyValueStore);
    }

    static Assembly byPosition(Path stateFolder, AssemblySpec spec) {
        return new Assembly(
                stateFolder,
                spec,
                Stores::inMemoryKeyValueStore,
                Map.of(
                        Outgoing.Destination.DETECTIONS,
                        "out",
                        Outgoing.Destination.POSITIONS,
                        "positions",
                        Outgoing.Destination.WAITING,
                        "waiting"));
    }

    private static AssemblySpec atStatedRedshifts(Salt3Fitter fitter) {
        return new AssemblySpec(fitter, 0.02, Double.NaN, REFIT_DELAY, EXPIRY);
    }

    private Assembly(Path stateFolder, AssemblySpec spec, Function<String, KeyValueBytesStoreSupplier> stores) {
        this(stateFolder, spec, stores, Map.of(Outgoing.Destination.DETECTIONS, "out"));
    }

    private Assembly(
            Path stateFolder,
            AssemblySpec spec,
            Function<String, KeyValueBytesStoreSupplier> stores,
            Map<Outgoing.Destination, String> outputs) {
        Properties properties = new Properties();
        properties.setProperty("state.dir", stateFolder.toString());

        driver = new TopologyTestDriver(
                AssemblyTopology.build(spec, "in", outputs, "dead", this, stores), properties, START);
    }

    static String photometry(String id, List<Epoch> epochs) {
        return Json.MAPPER.valueToTree(Map.of("id", id, "photometry", epochs)).toString();
    }

    /** Single quotes stand for double ones. */
    Assembly send(String... observations) {
        for (String observation : observations) {
            send(observation.replace('\'', '"').getBytes(UTF_8), START.toEpochMilli());
        }
        return this;
    }

    Assembly send(byte[] observation, long timestamp) {
        driver.createInputTopic("in", new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput(null, observation, timestamp);
        return this;
    }

    /** The detections sent by the time that every fit which is due has been made. */
    List<JsonNode> settle() {
        return after(REFIT_DELAY);
    }

    List<JsonNode> after(Duration time) {
        driver.advanceWallClockTime(time);
        return read("out").stream().map(Json::parse).toList();
    }

    List<String> read(String topic) {
        return driver.createOutputTopic(topic, new StringDeserializer(), new StringDeserializer())
                .readValuesToList();
    }

    @Override
    public void waiting(Lack lack, long change) {
        waiting.merge(lack, change, Long::sum);
        waiting.remove(lack, 0L);
    }

    @Override
    public void joined() {}

    @Override
    public void assessed() {
        assessments++;
    }

    @Override
    public void warn(String message) {
        warnings.add(message);
    }

    @Override
    public ProducerRecord<byte[], byte[]> reject(
            ConsumerRecord<byte[], byte[]> message, InvalidDetectionException fault) {
        warnings.add(fault.reason().toString());
        return new ProducerRecord<>("dead", message.value());
    }

    @Override
    public void close() {
        driver.close();
    }
}

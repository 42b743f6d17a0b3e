package io.beamsstream.survey.assemble;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.sky.DustMap;
import io.beamsstream.sky.HostRule;
import io.beamsstream.sky.SkySpec;
import io.beamsstream.survey.AssemblySpec;
import io.beamsstream.survey.Classifiers;
import io.beamsstream.survey.zones.ZoneTopology;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.Stores;

/** Both topologies, with the topics between them carried by the test. */
final class SkyAssembly implements AutoCloseable {
    final Assembly assembly;
    final TopologyTestDriver zones;

    /** What compaction would leave of each topic, by id. */
    final Map<String, JsonNode> detections = new TreeMap<>();

    final Map<String, JsonNode> waiting = new TreeMap<>();

    SkyAssembly(Path folder, AssemblySpec spec) {
        assembly = Assembly.byPosition(folder.resolve("assembly"), spec);
        Properties properties = new Properties();
        properties.setProperty("state.dir", folder.resolve("zones").toString());
        zones = new TopologyTestDriver(
                ZoneTopology.build(
                        spec.sky(),
                        "galaxies",
                        "positions",
                        "answers",
                        "dead",
                        assembly,
                        Stores::inMemoryKeyValueStore),
                properties);
    }

    static AssemblySpec spec(DustMap dust, Classifiers classifiers) {
        return new AssemblySpec(
                AnyModel.fitter(),
                0.02,
                Double.NaN,
                Assembly.REFIT_DELAY,
                Assembly.EXPIRY,
                false,
                new SkySpec(dust, HostRule.USUAL, 1),
                classifiers);
    }

    SkyAssembly send(String... observations) {
        assembly.send(observations);
        return this;
    }

    /** Single quotes stand for double ones. */
    SkyAssembly load(String... galaxies) {
        Stream.of(galaxies).forEach(galaxy -> pipe("galaxies", null, galaxy.replace('\'', '"')));
        return this;
    }

    void pipe(String topic, String key, String value) {
        zones.createInputTopic(topic, new StringSerializer(), new StringSerializer())
                .pipeInput(key, value, 0L);
    }

    /** Until neither has anything more to tell the other. */
    SkyAssembly settle() {
        // A step that carries nothing may have set a timer.
        for (int quiet = 0; quiet < 2; ) {
            quiet = step() ? 0 : quiet + 1;
        }
        return this;
    }

    /** Returns whether anything was carried. */
    boolean step() {
        for (JsonNode sent : assembly.settle()) {
            detections.compute(
                    sent.path("id").asText(),
                    (id, last) -> sent.path("retracted").asBoolean() ? null : sent);
        }
        read(assembly.driver, "waiting")
                .forEach(message -> waiting.compute(
                        ObjectId.fromKey(message.key).id(),
                        (id, last) -> message.value == null ? null : Json.parse(message.value)));
        List<KeyValue<String, String>> positions = read(assembly.driver, "positions");
        positions.forEach(position -> pipe("positions", position.key, position.value));
        List<KeyValue<String, String>> answers = read(zones, "answers");
        answers.forEach(answer -> assembly.send(answer.value.getBytes(UTF_8), 0));
        return !positions.isEmpty() || !answers.isEmpty();
    }

    /** Whether or not it has a detection. Empty if it has none. */
    String hostOf(String id) {
        return detections.getOrDefault(id, waiting.get(id)).path("hostId").asText();
    }

    static List<KeyValue<String, String>> read(TopologyTestDriver driver, String topic) {
        return driver.createOutputTopic(topic, new StringDeserializer(), new StringDeserializer())
                .readKeyValuesToList();
    }

    @Override
    public void close() {
        assembly.close();
        zones.close();
    }
}

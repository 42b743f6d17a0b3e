package io.beamsstream.stream.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.simulation.SimulatedDust;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.SimulatedAlerts;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** A catalogue of a fixed size is revised for as long as {@code -DsoakMinutes} says, and nothing may go on growing. */
@EnabledIfSystemProperty(named = "soakMinutes", matches = "\\d+", disabledReason = "it runs with -DsoakMinutes=60")
class SoakIT {
    private static final String MODEL =
            PopulationMock.OPTIONS + " --cosmology flat-lcdm --default-p 0.85 --refresh-interval 30 --particles 256";

    /** The stores would take hours to fill their default budget. */
    private static final int STORE_MIB = Integer.getInteger("storeMib", 16);

    private static final Map<String, String> ENVIRONMENT = Map.of(
            "JAVA_OPTS",
            "-Xmx512m -XX:NativeMemoryTracking=summary",
            "BEAMS_KAFKA_SESSION_TIMEOUT_MS",
            "45000",
            "BEAMS_KAFKA_ROCKSDB_MEMORY_MIB",
            Integer.toString(STORE_MIB));

    /** Enough for the writer to save snapshots. */
    private static final int OBJECTS = 21_000;

    private static final int LIGHT_CURVES = 200;
    private static final int REVISIONS_PER_SECOND = 40;
    private static final int SECONDS_PER_SAMPLE = 50;

    /** By default Kafka waits a week, a day, and for a topic to double, so that an hour would show no compaction at all. */
    private static final Map<String, String> QUICK_COMPACTION =
            Map.of("segment.ms", "60000", "delete.retention.ms", "60000", "min.cleanable.dirty.ratio", "0.05");

    private final Random random = new Random(1);
    private final List<Detection> catalogue = Detections.simulate("--likelihood population --count " + OBJECTS);
    private final ResourceLog resources = new ResourceLog();

    @AutoClose
    private final Deployment kafka = new Deployment();

    @Test
    @Timeout(value = 30, unit = TimeUnit.DAYS)
    void heapThreadsFilesAndCompactedTopicsLevelOff(@TempDir Path folder) throws Exception {
        Needs.require(Files.isDirectory(Path.of("/proc/self/fd")), "Linux's /proc");
        SimulatedAlerts survey = SimulatedAlerts.make(folder, LIGHT_CURVES, "--bare-alerts");
        List<Csv.Row> hosts = Csv.read(folder.resolve("galaxies.csv")).stream()
                .filter(galaxy ->
                        galaxy.text("id").endsWith("-host") && !galaxy.text("z").isEmpty())
                .toList();
        List<ObjectNode> alerts = survey.alerts();
        kafka.createTopic("alerts", 2, Map.of());
        kafka.createTopic("detections", 1, Map.of());
        kafka.sendAll(catalogue.stream());
        RunningService writer = kafka.serve(
                        ENVIRONMENT,
                        MODEL,
                        "--refit-delay 1 --expire-after 0.002 --observation-partitions 2",
                        AnyModel.options(),
                        "--dust-map",
                        folder.resolve(SimulatedDust.FILE),
                        List.of("--source=sim --topics " + kafka.topic("alerts") + " --profile " + survey.profile()))
                .awaitReady();
        writer.process.awaitLog("Saved a snapshot");
        Cli.run("load --galaxies", folder.resolve("galaxies.csv"), kafka.options())
                .requireSuccess();
        alerts.forEach(alert -> kafka.send("alerts", null, alert.toString()));
        RunningService standby = kafka.serve(ENVIRONMENT, MODEL).awaitRole("standby");
        Set<String> compacted = hastenCompaction();

        int seconds = 60 * Integer.getInteger("soakMinutes");
        try (OpenDashboard first = new OpenDashboard(writer);
                OpenDashboard second = new OpenDashboard(writer);
                OpenDashboard third = new OpenDashboard(standby);
                Socket asleep = OpenDashboard.subscribe(writer)) {
            long began = System.nanoTime();
            for (int tick = 1; tick <= seconds; tick++) {
                TimeUnit.NANOSECONDS.sleep(began + TimeUnit.SECONDS.toNanos(tick) - System.nanoTime());
                sendTraffic(tick, alerts.get(tick % alerts.size()));
                reviseHost(tick, hosts.get(tick % hosts.size()));
                if (tick % SECONDS_PER_SAMPLE == 0) {
                    resources.sample("writer", writer);
                    resources.sample("standby", standby);
                    resources.sampleStores("writer", writer, STORE_MIB);
                    resources.sample(kafka.admin, compacted);
                    resources.write(Path.of("target", "soak.txt"));
                    System.out.printf("Redraws: %d, %d and %d%n", first.redraws(), second.redraws(), third.redraws());
                }
            }
            assertThat(List.of(first.redraws(), second.redraws(), third.redraws()))
                    .allMatch(redraws -> redraws > seconds / 10);
        }

        JsonNode last = writer.awaitMessages(OBJECTS + (long) seconds * (REVISIONS_PER_SECOND + 1));
        long snapshots = writer.process
                .log()
                .lines()
                .filter(line -> line.contains("Saved a snapshot"))
                .count();
        System.out.printf(
                "%d messages, %d estimates, %.0f refreshes, %.0f light-curve fits, %d snapshots, %.0f recoveries%n",
                RunningService.messagesIn(last),
                last.path("sequence").asLong(),
                writer.metric("beams_refresh_seconds_count"),
                writer.metric("beams_assessments_total"),
                snapshots,
                writer.metric("beams_recoveries_total"));
        resources.assertLevel();
        assertThat(snapshots).isGreaterThan(1);
        assertThat(writer.process.log() + standby.process.log()).doesNotContain(" ERROR ");
        assertThat(writer.metric("beams_refresh_seconds_count")).isGreaterThan(seconds / 120.0);
    }

    /** Revisions and retractions, a broken message, a changed alert, and two observations that will expire unused. */
    private void sendTraffic(int tick, ObjectNode alert) {
        kafka.sendAll(random.ints(REVISIONS_PER_SECOND, 0, OBJECTS).mapToObj(i -> revised(catalogue.get(i), tick)));
        kafka.send(null, "broken " + tick);
        alert.put("mjd", 70_000 + tick).put("pIa", 0.9 + 0.1 * random.nextDouble());
        kafka.send("alerts", null, alert.toString());
        kafka.send("observations", null, "{'id':'stray%d','sourceId':'seen%d','pIa':0.5}".formatted(tick, tick));
        kafka.send("observations", null, "{'sourceId':'unseen%d','pIa':0.5}".formatted(tick));
    }

    private void reviseHost(int revision, Csv.Row host) {
        kafka.send(
                "galaxies",
                null,
                "{'id':'%s','revision':%d,'ra':%s,'dec':%s,'a':%s,'b':%s,'positionAngle':%s,'z':%s,'logMass':%s}"
                        .formatted(
                                host.text("id"),
                                revision,
                                host.text("ra"),
                                host.text("dec"),
                                host.text("a"),
                                host.text("b"),
                                host.text("positionAngle"),
                                host.number("z") + 1e-4 * random.nextGaussian(),
                                9 + 2 * random.nextDouble()));
    }

    private Detection revised(Detection detection, int revision) {
        return random.nextInt(50) == 0
                ? new Detection(detection.object(), revision, null)
                : Detections.edit(
                        detection,
                        json -> json.put("revision", revision)
                                .put("hostLogMass", 9 + 2 * random.nextDouble())
                                .withObjectProperty("salt")
                                .put("x1", json.at("/salt/x1").asDouble() + 0.1 * random.nextGaussian()));
    }

    /** Returns the compacted topics. */
    private Set<String> hastenCompaction() throws Exception {
        List<ConfigResource> all = kafka.admin.listTopics().names().get().stream()
                .filter(name -> name.startsWith(kafka.topic("")))
                .map(name -> new ConfigResource(ConfigResource.Type.TOPIC, name))
                .toList();
        List<AlterConfigOp> changes = QUICK_COMPACTION.entrySet().stream()
                .map(each ->
                        new AlterConfigOp(new ConfigEntry(each.getKey(), each.getValue()), AlterConfigOp.OpType.SET))
                .toList();
        Map<ConfigResource, Collection<AlterConfigOp>> compacted = new HashMap<>();
        kafka.admin.describeConfigs(all).all().get().forEach((topic, configuration) -> {
            if (configuration.get("cleanup.policy").value().equals("compact")) {
                compacted.put(topic, changes);
            }
        });
        kafka.admin.incrementalAlterConfigs(compacted).all().get();
        assertThat(compacted)
                .as("the state, its snapshots, the memberships and the stores")
                .hasSizeGreaterThanOrEqualTo(8);
        return compacted.keySet().stream().map(ConfigResource::name).collect(Collectors.toSet());
    }
}

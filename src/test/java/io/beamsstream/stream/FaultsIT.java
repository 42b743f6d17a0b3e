package io.beamsstream.stream;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.sd;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.RunningService;
import io.beamsstream.testing.TestBroker;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Real processes are killed and frozen while messages flow. Set the number of faults with -Dfaults. */
class FaultsIT {
    private static final String MODEL = "--cosmology flat-lcdm";
    private static final int OBJECTS = 22_000;
    private static final int PARTITIONS = 6;
    private static final int BROKEN_MESSAGES = 200;
    private static final int SECONDS_PER_SLICE = 4;

    private enum Fault {
        KILL_WRITER,
        FREEZE_WRITER,
        KILL_BROKER,
        KILL_BOTH_REPLICAS,
        STOP_WRITER
    }

    private final int faults = Integer.getInteger("faults", Fault.values().length);
    private final Random random = new Random(Long.getLong("seed", 1));

    @AutoClose
    private final Deployment deployment = new Deployment();

    private RunningService writer;
    private RunningService standby;

    @Test
    @Timeout(value = 3, unit = TimeUnit.HOURS)
    void everyObjectCountsExactlyOnce(@TempDir Path folder) throws Exception {
        List<Detection> history = Detections.simulate("--count " + OBJECTS + " --revisions 0.7 --retracted-share 0.05");
        List<byte[]> messages = shuffledWithRepeatsAndJunk(history);
        deployment.createTopic("detections", PARTITIONS, Map.of());
        startBoth();

        Map<Fault, Integer> done = new EnumMap<>(Fault.class);
        for (int round = 0; round < faults; round++) {
            List<byte[]> slice =
                    messages.subList(round * messages.size() / faults, (round + 1) * messages.size() / faults);
            Fault fault = Fault.values()[round % Fault.values().length];
            double sequence = number(writer.json("/api/estimate"), "/sequence");
            CompletableFuture<Void> sending =
                    CompletableFuture.runAsync(() -> sendSteadily(slice), task -> new Thread(task).start());
            writer.awaitEstimate(estimate -> number(estimate, "/sequence") > sequence);
            Thread.sleep(random.nextInt(1500));
            inflict(fault);
            done.merge(fault, 1, Integer::sum);
            sending.get();
        }
        JsonNode last = writer.awaitMessages(deployment.flush());

        List<Detection> survivors = survivors(history);
        JsonNode fit = Cli.run("fit --json", Detections.write(survivors, folder.resolve("final.jsonl")), MODEL)
                .estimate();
        assertThat(survivors).hasSizeGreaterThan(20_000);
        assertThat(number(last, "/n")).isEqualTo(survivors.size());
        assertThat(RunningService.messagesIn(last)).isEqualTo(messages.size());
        assertAgrees(last, fit);
        assertThat(standby.awaitMessages(messages.size()).path("n")).isEqualTo(last.path("n"));
        assertThat(standby.json("/api/objects/" + survivors.get(0).object().key())
                        .has("posteriorPIa"))
                .isTrue();
        deployment.assertSequenceIsUnbroken("estimates", last.path("sequence").asLong());
        deployment.assertSequenceIsUnbroken(
                "contaminants", last.path("sequence").asLong());
        assertThat(deployment.read("dead-letters").stream().map(letter -> new String(letter.value(), UTF_8)))
                .hasSize(BROKEN_MESSAGES)
                .doesNotHaveDuplicates();
        await().atMost(BeamsProcess.PATIENCE)
                .untilAsserted(() -> assertThat(deployment.readLatest("memberships").keySet().stream()
                                .sorted()
                                .toList())
                        .isEqualTo(survivors.stream()
                                .map(object -> "main/" + object.object().key())
                                .sorted()
                                .toList()));
        System.out.printf(
                "%d faults %s, %d messages, n = %d, %d estimates, omega_m = %.4f +/- %.4f (fit: %.4f +/- %.4f)%n",
                faults,
                done,
                messages.size(),
                survivors.size(),
                last.path("sequence").asLong(),
                mean(last, "omega_m"),
                sd(last, "omega_m"),
                mean(fit, "omega_m"),
                sd(fit, "omega_m"));
    }

    private void inflict(Fault fault) throws Exception {
        switch (fault) {
            case KILL_WRITER -> {
                writer.close();
                promoteStandby(serve());
            }
            case STOP_WRITER -> {
                writer.process.stop();
                promoteStandby(serve());
            }
            case FREEZE_WRITER -> {
                RunningService frozen = writer;
                frozen.process.signal("STOP");
                standby.awaitRole("writer");
                frozen.process.signal("CONT");
                promoteStandby(frozen);
            }
            case KILL_BOTH_REPLICAS -> {
                writer.close();
                standby.close();
                startBoth();
            }
            case KILL_BROKER -> {
                TestBroker.SHARED.crash();
                try {
                    writer.awaitStatus("/q/health/ready", 503);
                    assertThat(writer.get("/q/health/live").statusCode()).isEqualTo(200);
                    assertThat(writer.get("/api/estimate").statusCode()).isEqualTo(200);
                } finally {
                    TestBroker.SHARED.recover();
                }
                settleRoles();
            }
        }
    }

    private void promoteStandby(RunningService next) {
        writer = standby.awaitRole("writer");
        standby = next.awaitRole("standby");
    }

    private void startBoth() throws Exception {
        writer = serve();
        standby = serve();
        settleRoles();
    }

    /** Either may come out as the writer. */
    private void settleRoles() throws Exception {
        writer.awaitReady();
        standby.awaitReady();
        await().atMost(BeamsProcess.PATIENCE)
                .during(3, TimeUnit.SECONDS)
                .until(() ->
                        List.of("writer standby", "standby writer").contains(writer.role() + " " + standby.role()));
        if (writer.role().equals("standby")) {
            RunningService other = writer;
            writer = standby;
            standby = other;
        }
    }

    private RunningService serve() throws Exception {
        return deployment.serve(MODEL, "--batch-size 2000");
    }

    /** With no keys, and the partitions in turn, an object's messages overtake each other. */
    private void sendSteadily(List<byte[]> slice) {
        long began = System.nanoTime();
        for (int i = 0; i < slice.size(); i++) {
            LockSupport.parkNanos(
                    began + TimeUnit.SECONDS.toNanos(SECONDS_PER_SLICE) * i / slice.size() - System.nanoTime());
            deployment.send(new ProducerRecord<>(deployment.topic("detections"), i % PARTITIONS, null, slice.get(i)));
        }
    }

    private List<byte[]> shuffledWithRepeatsAndJunk(List<Detection> history) {
        List<byte[]> messages = new ArrayList<>();
        for (Detection detection : history) {
            messages.addAll(Collections.nCopies(random.nextInt(5) == 0 ? 2 : 1, DetectionJson.write(detection)));
        }
        for (int i = 0; i < BROKEN_MESSAGES; i++) {
            messages.add(("broken " + i).getBytes(UTF_8));
        }
        Collections.shuffle(messages, random);
        return messages;
    }

    /** Worked out without the product's catalogue: a history lists each object's revisions in order. */
    private static List<Detection> survivors(List<Detection> history) {
        Map<ObjectId, Detection> latest = new LinkedHashMap<>();
        history.forEach(detection -> latest.put(detection.object(), detection));
        return latest.values().stream()
                .filter(detection -> detection.measurement() != null)
                .toList();
    }
}

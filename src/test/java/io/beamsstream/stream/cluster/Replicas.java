package io.beamsstream.stream.cluster;

import static org.awaitility.Awaitility.await;

import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.RunningService;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** Two replicas of the service, each with all three roles and a host of its own. Either may be the writer. */
final class Replicas {
    /** The timeouts are a third to a half of the service's own, so that a fault is over sooner. */
    private static final Map<String, String> ENVIRONMENT = Map.of(
            "JAVA_OPTS", "-Xmx512m " + BeamsProcess.QUICK_START,
            // Fewer transactions, because five servers share one machine.
            "BEAMS_KAFKA_COMMIT_INTERVAL_MS", "1500",
            "BEAMS_KAFKA_MAX_BLOCK_MS", "7000",
            "BEAMS_KAFKA_REQUEST_TIMEOUT_MS", "7500",
            "BEAMS_KAFKA_TRANSACTION_TIMEOUT_MS", "15000");

    final class Replica {
        final Network.Host host;
        RunningService service;

        private Replica(Network.Host host) {
            this.host = host;
        }

        void start() throws IOException {
            service = kafka.serveWith(
                    Cli.words(host.enter(), BeamsProcess.LAUNCHER),
                    host.address(),
                    ENVIRONMENT,
                    options,
                    "--host " + host.address() + " --state-dir",
                    stores.resolve(host.namespace()));
        }

        /** Of the latest estimate that it knows to be committed. */
        long sequence() {
            return service.awaitEstimate(any -> true).path("sequence").asLong();
        }

        private String role() throws IOException, InterruptedException {
            if (!service.process.process().isAlive()) {
                throw new AssertionError("a replica has exited:\n" + service.process.log());
            }
            return service.role();
        }
    }

    Replica writer;
    Replica standby;

    private final Deployment kafka;
    private final List<String> options;
    private final Path stores;

    Replicas(Network network, Deployment kafka, List<String> options, Path stores) throws IOException {
        this.kafka = kafka;
        this.options = options;
        this.stores = stores;
        writer = new Replica(network.addHost());
        standby = new Replica(network.addHost());
        writer.start();
        standby.start();
    }

    /** Waits for one writer and one standby, and notes which is which. */
    void awaitRoles() {
        List<String> roles = await("one writer and one standby")
                .atMost(BeamsProcess.PATIENCE)
                .pollInterval(Duration.ofMillis(300))
                .pollDelay(Duration.ZERO)
                .ignoreExceptionsInstanceOf(IOException.class)
                .until(
                        () -> List.of(writer.role(), standby.role()),
                        both -> both.containsAll(List.of("writer", "standby")));
        if (roles.get(0).equals("standby")) {
            Replica other = writer;
            writer = standby;
            standby = other;
        }
    }

    /** Waits until one of these is the writer, and has committed an estimate that it began after this call. */
    static Replica awaitCommitBy(Replica... candidates) {
        long seen = Stream.of(candidates).mapToLong(Replica::sequence).max().orElseThrow();
        Callable<Optional<Replica>> committer = () -> {
            for (Replica each : candidates) {
                if (each.role().equals("writer") && each.sequence() > seen + 1) {
                    return Optional.of(each);
                }
            }
            return Optional.empty();
        };
        return await("a commit")
                .atMost(BeamsProcess.PATIENCE)
                .pollInterval(Duration.ofMillis(400))
                .ignoreExceptionsInstanceOf(IOException.class)
                .until(committer, Optional::isPresent)
                .orElseThrow();
    }
}

package io.beamsstream.stream.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.beamsstream.cli.Cli;
import io.beamsstream.cli.Logging;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Needs;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import kafka.Kafka;
import org.apache.kafka.metadata.storage.Formatter;

/** One Kafka server of a cluster, as a process on a host of its own, with a disk of its own for its topics. */
final class Broker implements AutoCloseable {
    static final int PORT = 9092;

    private static final int CONTROLLER_PORT = 9093;
    private static final String DISK_SIZE = "size=4g";

    /** The timeouts are a third to a half of Kafka's own, so that a fault is over sooner. */
    private static final String SETTINGS = """
            default.replication.factor=3
            min.insync.replicas=2
            offsets.topic.replication.factor=3
            offsets.topic.num.partitions=3
            transaction.state.log.replication.factor=3
            transaction.state.log.min.isr=2
            transaction.state.log.num.partitions=3
            auto.create.topics.enable=false
            auto.leader.rebalance.enable=false
            process.roles=broker,controller
            controller.listener.names=CONTROLLER
            broker.heartbeat.interval.ms=500
            broker.session.timeout.ms=4000
            replica.lag.time.max.ms=10000
            replica.socket.timeout.ms=10000
            transaction.abort.timed.out.transaction.cleanup.interval.ms=2000
            group.initial.rebalance.delay.ms=0
            log.cleaner.dedupe.buffer.size=8388608
            """;

    final int id;
    final Network.Host host;

    private final Path disk;
    private final Path configuration;
    private BeamsProcess process;

    /** @param hosts of the whole cluster, by id */
    Broker(int id, List<Network.Host> hosts, String clusterId, Path folder) throws Exception {
        this.id = id;
        host = hosts.get(id);
        disk = Files.createDirectories(folder.resolve("disk"));
        Needs.output("mount -t tmpfs -o " + DISK_SIZE + " beams", disk);
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
        String metadata = folder.resolve("metadata").toString();
        String voters = IntStream.range(0, hosts.size())
                .mapToObj(i -> i + "@" + hosts.get(i).address() + ":" + CONTROLLER_PORT)
                .collect(Collectors.joining(","));
        configuration = Files.write(
                folder.resolve("server.properties"),
                List.of(
                        SETTINGS,
                        "node.id=" + id,
                        "log.dirs=" + disk,
                        "metadata.log.dir=" + metadata,
                        "controller.quorum.voters=" + voters,
                        "listeners=PLAINTEXT://%s,CONTROLLER://%s:%d"
                                .formatted(address(), host.address(), CONTROLLER_PORT)));
        new Formatter()
                .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
                .setNodeId(id)
                .setClusterId(clusterId)
                .setControllerListenerName("CONTROLLER")
                .setMetadataLogDirectory(metadata)
                .addDirectory(metadata)
                .addDirectory(disk.toString())
                .run();
    }

    /** Kafka's own entry point, logging only its errors. */
    public static void main(String[] arguments) {
        Logging.withoutQuarkus();
        Kafka.main(arguments);
    }

    String address() {
        return host.address() + ":" + PORT;
    }

    void start() throws IOException {
        process = new BeamsProcess(
                "kafka" + id,
                Cli.words(
                        host.enter(),
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "-Xmx300m " + BeamsProcess.QUICK_START,
                        System.getProperty("test.broker.options", ""),
                        "-Djava.util.logging.manager=org.jboss.logmanager.LogManager -cp",
                        List.of(System.getProperty("java.class.path"), Broker.class.getName(), configuration)),
                Map.of());
    }

    boolean isRunning() {
        return process.process().isAlive();
    }

    void kill() {
        process.close();
    }

    /** SIGTERM, on which Kafka hands its partitions over first. */
    void stop() throws InterruptedException {
        process.process().toHandle().destroy();
        process.awaitExit();
    }

    /** Shrinks the disk to what it holds, and waits for Kafka to halt, as it does when it cannot write. */
    void fillDisk() throws InterruptedException {
        await().atMost(BeamsProcess.PATIENCE).until(() -> {
            FileStore store = Files.getFileStore(disk);
            return resize("size=" + (store.getTotalSpace() - store.getUnallocatedSpace()));
        });
        process.awaitExit();
        assertThat(process.log()).containsAnyOf("No space left on device", "unsafe memory access", "SIGBUS");
    }

    void enlargeDisk() {
        assertThat(resize(DISK_SIZE)).isTrue();
    }

    @Override
    public void close() {
        if (process != null) {
            kill();
        }
        Needs.succeeds("umount", "--lazy", disk.toString());
    }

    private boolean resize(String size) {
        return Needs.succeeds("mount", "-o", "remount," + size, disk.toString());
    }
}

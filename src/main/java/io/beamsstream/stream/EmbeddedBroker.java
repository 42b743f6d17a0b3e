package io.beamsstream.stream;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.metadata.storage.Formatter;

/** A real single-node KRaft broker in this process, on loopback only. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final String CONTROLLER = "CONTROLLER";
    private static final int NODE_ID = 1;

    private final KafkaRaftServer server;
    private final int port;

    /**
     * Starts a broker, on the data of an earlier one if the folder holds any.
     *
     * @param port 0 for any free one
     */
    public EmbeddedBroker(int port, Path data) throws IOException {
        this(port, data, Map.of());
    }

    EmbeddedBroker(int wantedPort, Path data, Map<String, String> overrides) throws IOException {
        port = claim(wantedPort);
        Map<String, String> configuration = configuration(port, claim(0), data);
        // Further listeners are added to the broker's own two.
        overrides.forEach((key, value) ->
                configuration.merge(key, value, (own, more) -> key.contains("listener") ? own + "," + more : more));
        prepare(data);
        try {
            server = new KafkaRaftServer(new KafkaConfig(configuration), Time.SYSTEM);
            server.startup();
        } catch (RuntimeException e) {
            throw new IOException("the broker could not start on " + data + ": " + e.getMessage(), e);
        }
    }

    /** Deletes the folder of a broker that has stopped. */
    public static void erase(Path data) throws IOException {
        Utils.delete(data.toFile());
    }

    public String bootstrapServers() {
        return HOST + ":" + port;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }

    private static Map<String, String> configuration(int port, int controllerPort, Path data) {
        Map<String, String> settings = new HashMap<>();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", Integer.toString(NODE_ID));
        settings.put("log.dirs", data.toAbsolutePath().toString());
        settings.put(
                "listeners", "PLAINTEXT://%s:%d,%s://%s:%d".formatted(HOST, port, CONTROLLER, HOST, controllerPort));
        settings.put("advertised.listeners", "PLAINTEXT://%s:%d".formatted(HOST, port));
        settings.put("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT," + CONTROLLER + ":PLAINTEXT");
        settings.put("controller.listener.names", CONTROLLER);
        settings.put("controller.quorum.voters", "%d@%s:%d".formatted(NODE_ID, HOST, controllerPort));
        for (String internal : List.of("offsets.topic", "transaction.state.log")) {
            settings.put(internal + ".replication.factor", "1");
            settings.put(internal + ".num.partitions", "1");
        }
        settings.put("transaction.state.log.min.isr", "1");
        settings.put("group.initial.rebalance.delay.ms", "0");
        settings.put("group.min.session.timeout.ms", "1000");
        // The default of 128 MiB is for a broker that has a heap to itself.
        settings.put("log.cleaner.dedupe.buffer.size", Integer.toString(32 << 20));
        return settings;
    }

    @SuppressWarnings("AddressSelection") // The host is a literal address.
    private static int claim(int port) throws IOException {
        try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getByName(HOST))) {
            return socket.getLocalPort();
        } catch (BindException e) {
            throw new IOException("port " + port + " is in use; choose another with --port", e);
        }
    }

    private static void prepare(Path data) throws IOException {
        Files.createDirectories(data);
        if (Files.exists(data.resolve("meta.properties"))) {
            return;
        }
        try (Stream<Path> entries = Files.list(data)) {
            if (entries.anyMatch(entry -> Files.isDirectory(entry) && !entry.endsWith("lost+found"))) {
                throw new IllegalArgumentException(
                        data + " holds other folders, which Kafka would take for its own; choose an empty one");
            }
        }
        String folder = data.toAbsolutePath().toString();
        try {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream()))
                    .setNodeId(NODE_ID)
                    .setClusterId(Uuid.randomUuid().toString())
                    .setControllerListenerName(CONTROLLER)
                    .setMetadataLogDirectory(folder)
                    .addDirectory(folder)
                    .run();
        } catch (Exception e) {
            throw new IOException("cannot set up " + data + " for the broker: " + e.getMessage(), e);
        }
    }
}

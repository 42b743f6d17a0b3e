package io.beamsstream.testing;

import com.github.dockerjava.api.model.ExposedPort;
import com.github.dockerjava.api.model.PortBinding;
import com.github.dockerjava.api.model.Ports;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/** The broker of the integration tests: a {@code beams broker} process, or a container where Docker answers. */
public interface TestBroker {
    TestBroker SHARED = chosen(System.getProperty("test.broker", "embedded"));

    String bootstrapServers();

    /** Takes the broker away without warning. */
    void crash();

    /** Brings it back with its data, at the same address. */
    void recover();

    private static TestBroker chosen(String kind) {
        if (kind.equals("container")) {
            return new InContainer();
        }
        if (kind.equals("auto") && DockerClientFactory.instance().isDockerAvailable()) {
            try {
                return new InContainer();
            } catch (RuntimeException e) {
                // The image may be out of reach, and a JDK is all that the tests promise to need.
                System.err.println(
                        "Docker answers, but Kafka's container did not start, so the tests use beams broker: " + e);
            }
        }
        return new InProcessOfItsOwn();
    }

    final class InProcessOfItsOwn implements TestBroker {
        private final int port;
        private final Path data;
        private BeamsProcess process;

        InProcessOfItsOwn() {
            try {
                port = BeamsProcess.freePort();
                data = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "broker");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            recover();
        }

        @Override
        public String bootstrapServers() {
            return "127.0.0.1:" + port;
        }

        @Override
        public void crash() {
            process.close();
        }

        @Override
        public void recover() {
            try {
                process = new BeamsProcess(
                                Map.of("JAVA_OPTS", System.getProperty("test.broker.options", "")),
                                "broker --port",
                                port,
                                "--data",
                                data)
                        .awaitLog("Kafka is ready");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** It is frozen and not restarted, because a restarted container gets another port. */
    final class InContainer implements TestBroker {
        private final KafkaContainer container = new KafkaContainer("apache/kafka:4.1.2")
                // As in beams broker. KafkaContainer sets the rest of what one broker needs for transactions.
                .withEnv("KAFKA_GROUP_MIN_SESSION_TIMEOUT_MS", "1000")
                .withEnv("KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS", "1")
                // Docker would publish the port on every address.
                .withCreateContainerCmdModifier(create -> create.getHostConfig()
                        .withPortBindings(new PortBinding(Ports.Binding.bindIp("127.0.0.1"), ExposedPort.tcp(9092))));

        InContainer() {
            container.start();
        }

        @Override
        public String bootstrapServers() {
            return container.getBootstrapServers();
        }

        @Override
        public void crash() {
            container
                    .getDockerClient()
                    .pauseContainerCmd(container.getContainerId())
                    .exec();
        }

        @Override
        public void recover() {
            container
                    .getDockerClient()
                    .unpauseContainerCmd(container.getContainerId())
                    .exec();
        }
    }
}

package io.beamsstream.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.testcontainers.kafka.KafkaContainer;

/** The broker of the integration tests: a {@code beams broker} process, or a container under the testcontainers profile. */
public interface TestBroker {
    TestBroker SHARED =
            "container".equals(System.getProperty("test.broker")) ? new InContainer() : new InProcessOfItsOwn();

    String bootstrapServers();

    /** Takes the broker away without warning. */
    void crash();

    /** Brings it back with its data, at the same address. */
    void recover();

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
        private final KafkaContainer container = new KafkaContainer("apache/kafka:4.1.2");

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

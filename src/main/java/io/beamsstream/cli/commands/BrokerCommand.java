package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.cli.Logging;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.stream.EmbeddedBroker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "broker", description = "Run a single-node Kafka broker on loopback, for trying things out.")
@Internal
public final class BrokerCommand implements Callable<Integer> {
    @Option(names = "--port", paramLabel = "N", description = "0 for any free one. Default: ${DEFAULT-VALUE}.")
    int port = 9092;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where topics are kept, from one run to the next. Default: ${DEFAULT-VALUE}.")
    Path data = Path.of("beams-data");

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Logging.withoutQuarkus();
        CountDownLatch stop = new CountDownLatch(1);
        StopSignals.onStop(stop::countDown);
        try (EmbeddedBroker broker = new EmbeddedBroker(port, data)) {
            Terminal.of(command)
                    .out()
                    .println("Kafka is ready at " + broker.bootstrapServers() + ", with its data in " + data);
            stop.await();
        }
        return 0;
    }
}

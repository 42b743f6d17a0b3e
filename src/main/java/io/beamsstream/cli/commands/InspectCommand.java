package io.beamsstream.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.cli.Logging;
import io.beamsstream.cli.options.ProfileOptions;
import io.beamsstream.cli.options.UserFiles;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.RegistryUnavailableException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "inspect",
        description = "Show what a profile makes of saved alerts: one observation, as JSON, on each line.")
@Internal
public final class InspectCommand implements Callable<Integer> {
    /** More than the decoder takes, so that it is the one to refuse. */
    private static final int MAX_READ = 32 << 20;

    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "A message as it was on the wire, an Avro container, or JSON; gzipped or not; - for standard input.")
    List<Path> files = List.of();

    @Mixin
    ProfileOptions profile;

    @Option(names = "--key", paramLabel = "FILE", description = "The message's Kafka key, where that holds its schema.")
    @Nullable
    Path keyFile;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException {
        Logging.withoutQuarkus();
        Terminal terminal = Terminal.of(command);
        AlertDecoder decoder = profile.decoder(null);
        byte[] key = keyFile == null ? null : read(keyFile);
        for (Path file : files) {
            try {
                show(decoder.decode(key, read(file)), file, terminal);
            } catch (InvalidDetectionException e) {
                throw new IllegalArgumentException(UserFiles.nameOf(file) + ": " + e.getMessage(), e);
            } catch (RegistryUnavailableException e) {
                throw new IOException(e.getMessage(), e);
            }
        }
        terminal.checkOutput();
        return 0;
    }

    private static void show(List<Observation> observations, Path file, Terminal terminal)
            throws InvalidDetectionException {
        if (observations.isEmpty()) {
            terminal.warn(
                    UserFiles.nameOf(file) + ": no alert in it is of an object, so the service would pass over it");
        }
        for (Observation observation : observations) {
            if (observation.photometry().isEmpty()) {
                observation.requireKey();
            } else if (observation.id() == null && observation.sourceId() == null) {
                terminal.warn(
                        UserFiles.nameOf(file) + ": an alert has no id, so the service would make a dead letter of it");
            }
            terminal.out().println(new String(observation.toJson(), UTF_8));
        }
    }

    private static byte[] read(Path file) throws IOException {
        try (InputStream input = UserFiles.openOrStandardInput(file)) {
            return input.readNBytes(MAX_READ);
        }
    }
}

package io.beamsstream.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.cli.Logging;
import io.beamsstream.cli.options.ProfileOptions;
import io.beamsstream.cli.options.SavedAlerts;
import io.beamsstream.cli.options.TableArguments;
import io.beamsstream.cli.options.UserFiles;
import io.beamsstream.cli.output.TableDescription;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.Observation;
import java.io.IOException;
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
        description =
                "Show how a table is read. With --profile, show what that makes of saved alerts: one observation, as JSON, on each line.")
@Internal
public final class InspectCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description =
                    "A table; or with --profile a message as it was on the wire, an Avro container, JSON, or an archive in Parquet; gzipped or not; - for standard input.")
    List<Path> files = List.of();

    @picocli.CommandLine.ArgGroup(exclusive = false)
    @Nullable
    ProfileOptions profile;

    @Mixin
    TableArguments tableArguments;

    @Option(names = "--key", paramLabel = "FILE", description = "The message's Kafka key, where that holds its schema.")
    @Nullable
    Path keyFile;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException {
        Logging.withoutQuarkus();
        Terminal terminal = Terminal.of(command);
        if (profile == null) {
            showTables(terminal);
        } else {
            showAlerts(profile.decoder(null), terminal);
        }
        terminal.checkOutput();
        return 0;
    }

    private void showTables(Terminal terminal) throws IOException {
        tableArguments.skipBadRows();
        var wanted = new TableArguments.Wanted(TableOptions.Probability.NEEDED_IF_OFFERED, false, true);
        for (Path file : files) {
            try {
                TableDescription.lines(
                                UserFiles.nameOf(file), tableArguments.read(List.of(file), wanted, List.of(), terminal))
                        .forEach(terminal.out()::println);
            } catch (TableException e) {
                throw new IllegalArgumentException(
                        e.getMessage() + "\nIf the file is an alert, give its --profile.", e);
            }
        }
    }

    private void showAlerts(AlertDecoder decoder, Terminal terminal) throws IOException {
        byte[] key = keyFile == null ? null : SavedAlerts.readKey(keyFile);
        for (Path file : files) {
            try {
                show(SavedAlerts.read(file, decoder, key), file, terminal);
            } catch (InvalidDetectionException e) {
                throw new IllegalArgumentException(UserFiles.nameOf(file) + ": " + e.getMessage(), e);
            }
        }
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
}

package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.table.TellingNames;
import io.beamsstream.cli.Logging;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.KafkaOptions;
import io.beamsstream.cli.options.TableArguments;
import io.beamsstream.cli.options.UserFiles;
import io.beamsstream.cli.output.ProgressLine;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.Replay;
import io.beamsstream.stream.SurveySettings;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.ObservationTable;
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
        name = "load",
        description =
                "Write host redshifts, dust values or confirmations from a table to the observations topic, and exit.",
        defaultValueProvider = Configuration.class,
        footer = Configuration.HELP_WITH_KAFKA)
@Internal
public final class LoadCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "TABLE",
            description =
                    "The column id, and any of z, zHel, zErr, zKind, ra, dec, mwebv, hostLogMass, pIa, confirmed and subsurvey. "
                            + TableArguments.FORMATS)
    Path file = Path.of("");

    @Option(
            names = "--survey",
            paramLabel = "NAME",
            description = "As in the alerts' profile, such as LSST or ZTF. Default: the table's survey column.")
    @Nullable
    String survey;

    @Option(
            names = "--observation-partitions",
            paramLabel = "N",
            description = "Of the observations topic, if it has to be created. Default: ${DEFAULT-VALUE}.")
    int partitions = SurveySettings.DEFAULT_PARTITIONS;

    @Mixin
    KafkaOptions kafka;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException, TableException, InterruptedException {
        Logging.withoutQuarkus();
        Terminal terminal = Terminal.of(command);
        KafkaAccess access = kafka.access(command);
        PlainTable table = UserFiles.readTable(file, ObservationTable.COLUMNS, terminal::warn);
        List<Observation> observations = ObservationTable.read(table, survey);
        TellingNames.warnOfUnused(table.columns(), "Take out flagged rows yourself", terminal::warn);
        try (ProgressLine progress = terminal.startProgress("Sending")) {
            Replay.load(access, progress.counting(observations, "observations"), partitions);
        }
        terminal.out()
                .println("Sent " + observations.size() + " observations to " + kafka.topicPrefix + ".observations");
        return 0;
    }
}

package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.table.TellingNames;
import io.beamsstream.cli.Logging;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.GalaxyColumns;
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
import io.beamsstream.survey.galaxy.GalaxyTable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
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
                "Write redshifts, dust or classifications from a table to the observations topic, or galaxies to theirs, and exit.",
        defaultValueProvider = Configuration.class,
        footer = Configuration.HELP_WITH_KAFKA)
@Internal
public final class LoadCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "TABLE",
            description =
                    "The column id or a position, and any of z, zHel, zErr, zKind, ra, dec, mwebv, hostLogMass, pIa, classifier, confirmed and subsurvey; or an export of the Transient Name Server. "
                            + TableArguments.FORMATS)
    Path file = Path.of("");

    @Option(
            names = "--survey",
            paramLabel = "NAME",
            description = "As in the alerts' profile, such as LSST or ZTF. Default: the table's survey column.")
    @Nullable
    String survey;

    @Option(
            names = "--by-position",
            description = "Give each row to the object at its position, whatever id the table has.")
    boolean byPosition;

    @Option(
            names = "--default-z-error",
            paramLabel = "ERROR",
            description = "For the table's redshifts that state none.")
    @Nullable
    Double defaultZError;

    @Option(names = "--classifier", paramLabel = "NAME", description = "Who gave the table's probabilities.")
    @Nullable
    String classifier;

    @OptionGroup(Heading.SKY)
    @Option(
            names = "--galaxies",
            description =
                    "The table is a catalogue of possible hosts, as match reads it. A row with retracted withdraws its galaxy.")
    boolean galaxies;

    @Mixin
    GalaxyColumns galaxyColumns;

    @OptionGroup(Heading.SKY)
    @Option(names = "--skip-bad-rows", description = "Leave out unusable galaxies, where the default is to stop.")
    boolean skipBadRows;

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
        if (galaxies) {
            loadGalaxies(access, terminal);
        } else {
            loadObservations(access, terminal);
        }
        return 0;
    }

    /** Every row is checked before any is sent. */
    private void loadGalaxies(KafkaAccess access, Terminal terminal)
            throws IOException, TableException, InterruptedException {
        if (byPosition || defaultZError != null || classifier != null) {
            throw new IllegalArgumentException(
                    "--by-position, --default-z-error and --classifier do not apply to --galaxies");
        }
        GalaxyTable table = galaxyColumns.open(file, skipBadRows, terminal);
        long count = table.read(position -> true, galaxy -> {}, terminal::warn);
        try (ProgressLine progress = terminal.startProgress("Sending")) {
            AtomicInteger sent = new AtomicInteger();
            Replay.loadGalaxies(
                    access,
                    partitions,
                    sink -> table.read(
                            position -> true,
                            sink.andThen(galaxy -> progress.count(sent.incrementAndGet(), count, "galaxies")),
                            warning -> {}));
        }
        terminal.out().println("Sent " + count + " galaxies to " + kafka.topicPrefix + ".galaxies");
    }

    private void loadObservations(KafkaAccess access, Terminal terminal)
            throws IOException, TableException, InterruptedException {
        Map<Field, Object> defaults = new EnumMap<>(Field.class);
        defaults.compute(Field.Z_ERR, (field, absent) -> defaultZError);
        defaults.compute(Field.CLASSIFIER, (field, absent) -> classifier);
        PlainTable table = UserFiles.readTable(file, ObservationTable.COLUMNS, terminal::warn);
        List<Observation> observations = ObservationTable.read(
                table, new ObservationTable.Options(survey, byPosition, defaults), terminal::warn);
        TellingNames.warnOfUnused(table.columns(), "Take out flagged rows yourself", terminal::warn);
        try (ProgressLine progress = terminal.startProgress("Sending")) {
            Replay.load(access, progress.counting(observations, "observations"), partitions);
        }
        terminal.out()
                .println("Sent " + observations.size() + " observations to " + kafka.topicPrefix + ".observations"
                        + (observations.stream().anyMatch(Observation::isByPosition)
                                ? ", to find their objects by position"
                                : ""));
    }
}

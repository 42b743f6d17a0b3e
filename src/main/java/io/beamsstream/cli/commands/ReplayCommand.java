package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Table;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions.Probability;
import io.beamsstream.cli.Logging;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.KafkaOptions;
import io.beamsstream.cli.options.ProfileOptions;
import io.beamsstream.cli.options.SavedAlerts;
import io.beamsstream.cli.options.SnanaOptions;
import io.beamsstream.cli.options.SystematicOption;
import io.beamsstream.cli.options.TableArguments;
import io.beamsstream.cli.options.UserFiles;
import io.beamsstream.cli.output.ProgressLine;
import io.beamsstream.cli.output.RowCounts;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.lightcurve.files.LightCurveReader;
import io.beamsstream.lightcurve.files.ObjectLightCurve;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.Replay;
import io.beamsstream.stream.SurveySettings;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.CurveObservations;
import io.beamsstream.survey.Observation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "replay",
        description =
                "Write tables to the detections topic, or light curves or saved alerts to the observations topic, in time order, and exit.",
        defaultValueProvider = Configuration.class,
        footer = Configuration.HELP_WITH_KAFKA)
@Internal
public final class ReplayCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "TABLE",
            arity = "1..*",
            description =
                    "Detections; light curves as lightcurves reads them; or with --profile, alerts as inspect reads them. "
                            + TableArguments.FORMATS + TableArguments.OR_NAME)
    List<Path> files = List.of();

    @Option(
            names = "--objects",
            paramLabel = "TABLE",
            description =
                    "For light curves: the objects to send, with the column id and any others, such as z and pIa.")
    @Nullable
    Path objects;

    @Option(
            names = "--observation-partitions",
            paramLabel = "N",
            description = "Of the observations topic, if it has to be created. Default: ${DEFAULT-VALUE}.")
    int observationPartitions = SurveySettings.DEFAULT_PARTITIONS;

    @Option(names = "--rate", paramLabel = "N", description = "Messages a second. Default: as fast as possible.")
    double rate;

    @Option(
            names = "--contaminant",
            paramLabel = "FORM",
            description = "The service's. With none, rows need no probability.")
    ContaminantForm contaminant = ContaminantForm.QUADRATIC;

    @Option(
            names = "--systematic",
            paramLabel = "NAME=TABLE[:SCALE]",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Make shifts from a table of the same objects under that systematic. A name alone is for the service, and does nothing here. Repeatable.")
    List<String> systematics = new ArrayList<>();

    @Option(names = "--default-p", paramLabel = "P", description = "The service's. With one, rows need no probability.")
    double defaultP;

    @picocli.CommandLine.ArgGroup(exclusive = false)
    @Nullable
    ProfileOptions profile;

    @Mixin
    KafkaOptions kafka;

    @Mixin
    TableArguments tableArguments;

    @Mixin
    SnanaOptions snana;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException, TableException, InterruptedException {
        Logging.withoutQuarkus();
        Terminal terminal = Terminal.of(command);
        requireRate(rate);
        KafkaAccess access = kafka.access(command);
        if (profile != null) {
            sendAlerts(profile.decoder(null), access, terminal);
            return 0;
        }
        try (var unused = UserFiles.keep(files)) {
            if (holdsLightCurves()) {
                sendLightCurves(access, terminal);
            } else {
                sendDetections(access, terminal);
            }
        }
        return 0;
    }

    private void sendAlerts(AlertDecoder decoder, KafkaAccess access, Terminal terminal)
            throws IOException, InterruptedException {
        List<Observation> alerts = new ArrayList<>();
        for (Path file : files) {
            try {
                for (Observation alert : SavedAlerts.read(file, decoder, null)) {
                    alert.requireKey();
                    alerts.add(alert);
                }
            } catch (InvalidDetectionException e) {
                throw new IllegalArgumentException(UserFiles.nameOf(file) + ": " + e.getMessage(), e);
            }
        }
        alerts.sort(Comparator.comparing(alert -> Objects.requireNonNullElse(alert.mjd(), 0.0)));
        try (ProgressLine progress = terminal.startProgress("Sending")) {
            Replay.load(access, progress.counting(alerts, "alerts"), rate, observationPartitions);
        }
        terminal.out().println("Sent " + alerts.size() + " alerts to " + kafka.topicPrefix + ".observations");
    }

    /** The table is read again, and warns then. */
    private boolean holdsLightCurves() throws IOException, TableException {
        if (objects != null || snana.areGiven() || tableArguments.namesDistances()) {
            return objects != null || snana.areGiven();
        }
        Set<Boolean> kinds = new HashSet<>();
        for (Path file : files) {
            kinds.add(LightCurveReader.holdsLightCurves(
                    file, (path, expected) -> UserFiles.readTable(path, expected, warning -> {})));
        }
        if (kinds.size() > 1) {
            throw new IllegalArgumentException(
                    "some of the files hold light curves and some hold detections; replay each kind by itself");
        }
        return kinds.contains(true);
    }

    private void sendLightCurves(KafkaAccess access, Terminal terminal)
            throws IOException, TableException, InterruptedException {
        List<ObjectLightCurve> supernovae = new LightCurveReader(
                        tableArguments.forLightCurves(snana.toConventions()),
                        (path, expected) -> UserFiles.readTable(path, expected, terminal::warn))
                .read(files, objects, terminal::note, terminal::warn);
        try (ProgressLine progress = terminal.startProgress("Sending")) {
            Replay.load(
                    access,
                    progress.counting(CurveObservations.of(supernovae), "observations"),
                    rate,
                    observationPartitions);
        }
        terminal.out().println("Sent " + supernovae.size() + " light curves to " + kafka.topicPrefix + ".observations");
    }

    private void sendDetections(KafkaAccess access, Terminal terminal)
            throws IOException, TableException, InterruptedException {
        Probability probability = contaminant == ContaminantForm.NONE
                ? Probability.NOT_NEEDED
                : defaultP > 0 ? Probability.OPTIONAL : Probability.NEEDED_IF_OFFERED;
        Table table = Table.of(tableArguments.read(
                files,
                TableArguments.Wanted.everything(probability),
                SystematicOption.withTables(systematics),
                terminal));

        Catalog catalog = new Catalog(Set.of());
        table.detections().forEach(catalog::apply);

        terminal.note(RowCounts.of(
                        new RowCounts.Read(table),
                        catalog,
                        AnalysisDefinition.of(AnalysisSpec.of("replay", Map.of("contaminant", "none"), terminal::warn))
                                .rules())
                + " (by the default cuts; the service applies its own)");

        try (ProgressLine progress = terminal.startProgress("Sending")) {
            Replay.send(access, progress.counting(table.inTimeOrder(), "detections"), rate, kafka.partitions);
        }
        terminal.out()
                .println("Sent " + table.detections().size() + " detections to " + kafka.topicPrefix + ".detections");
    }

    static void requireRate(double rate) {
        if (!(rate >= 0)) {
            throw new IllegalArgumentException("rate cannot be negative");
        }
    }
}

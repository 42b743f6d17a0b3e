package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.TemporaryFiles;
import io.beamsstream.analysis.AnalysisSettings;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Table;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions.Probability;
import io.beamsstream.cli.Logging;
import io.beamsstream.cli.data.Salt3Options;
import io.beamsstream.cli.demo.DemoAlerts;
import io.beamsstream.cli.demo.DemoDetections;
import io.beamsstream.cli.demo.DemoSurvey;
import io.beamsstream.cli.options.BiasCorrections;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.ServiceOptions;
import io.beamsstream.cli.options.TableArguments;
import io.beamsstream.cli.output.EstimateText;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.model.population.PopulationForm;
import io.beamsstream.stream.EmbeddedBroker;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.StatusBoard;
import io.quarkus.runtime.Quarkus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "demo",
        description =
                "Start a Kafka broker and the service in one process, replay a survey, and watch the estimate tighten.",
        defaultValueProvider = Configuration.class,
        footer =
                "%nWith the distance likelihood, both --compare options are on. Needs no Docker, and keeps nothing. Stop it with Ctrl-C.")
@Internal
public final class DemoCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "TABLE",
            arity = "0..1",
            description = TableArguments.FORMATS + TableArguments.OR_NAME + " Default: a simulated survey.")
    @Nullable
    Path file;

    @Option(
            names = "--rate",
            paramLabel = "N",
            description =
                    "Messages a second; 0 for as fast as possible. Default: 50 for a simulation, and for a table the rate that takes 20 seconds.")
    @Nullable
    Double rate;

    @Option(
            names = "--alerts",
            description =
                    "Stream simulated alerts that have only positions and fluxes, find their hosts and fit them live, with the corrected population likelihood beside the biased estimate. The default --model is synthetic.")
    boolean alerts;

    @Mixin
    Salt3Options salt3;

    @Mixin
    Configuration.FileOption configuration;

    @Mixin
    ServiceOptions service;

    @Mixin
    TableArguments tableArguments;

    @Spec
    CommandSpec command;

    private String lastHeadline = "";

    @Override
    public Integer call() throws IOException, TableException, InterruptedException {
        Terminal terminal = Terminal.of(command);
        DemoSurvey survey =
                alerts ? simulatedAlerts(terminal) : file == null ? simulatedDetections() : table(file, terminal);
        List<AnalysisSpec> analyses = BiasCorrections.learnFor(
                service.analysis.analyses(terminal::warn), tableArguments, service.analysis.threads(), terminal);
        // Beside a blind estimate, the truth would show the offset.
        Map<String, Double> truth = service.analysis.blinding.blinding().isOn() ? Map.of() : survey.truth();
        double perSecond = rate != null ? rate : survey.usualRate();
        ReplayCommand.requireRate(perSecond);
        service.claimPort();

        Logging.quietenKafka();
        AtomicBoolean stopped = new AtomicBoolean();
        StopSignals.onStop(() -> stopped.set(true));
        terminal.note("Starting Kafka and the service...");
        Path data = TemporaryFiles.folder("beams-demo");
        ScheduledExecutorService background = Executors.newScheduledThreadPool(2);
        try (EmbeddedBroker broker = new EmbeddedBroker(0, data.resolve("broker"))) {
            KafkaAccess kafka = new KafkaAccess(broker.bootstrapServers(), "beams", Map.of());
            try {
                return Service.run(
                        service,
                        service.toSettings(kafka, 1, true, survey.prepare(kafka, data), analyses),
                        truth,
                        board -> {
                            if (stopped.get()) {
                                Quarkus.asyncExit(0);
                            }
                            sayWhereToLook(broker, !truth.isEmpty(), terminal);
                            background.execute(() -> replay(kafka, survey, perSecond, board, terminal));
                            var unused = background.scheduleWithFixedDelay(
                                    () -> show(board, terminal), 1, 1, TimeUnit.SECONDS);
                        });
            } finally {
                background.shutdownNow();
            }
        } finally {
            EmbeddedBroker.erase(data);
        }
    }

    private DemoSurvey simulatedAlerts(Terminal terminal) throws IOException, TableException {
        if (file != null) {
            throw new IllegalArgumentException("--alerts simulates its own survey, so it takes no table");
        }
        if (!service.analysis.main().get(AnalysisSettings.LIKELIHOOD).modelsSelection()
                && command.commandLine().getParseResult().hasMatchedOption("--likelihood")) {
            throw new IllegalArgumentException(
                    "--alerts uses the population likelihood, and adds the other as the analysis 'biased'");
        }
        service.analysis.set(AnalysisSettings.LIKELIHOOD, PopulationForm.INSTANCE);
        service.analysis.includeBiased();
        service.refuseVariants();
        salt3.defaultToSynthetic();
        return new DemoAlerts(salt3, service.analysis, random(), terminal::note);
    }

    private DemoSurvey simulatedDetections() throws IOException, TableException {
        service.analysis.compareByDefault();
        service.refuseVariants();
        return DemoDetections.simulated(service.analysis, random());
    }

    private DemoSurvey table(Path path, Terminal terminal) throws IOException, TableException {
        service.analysis.compareByDefault();
        List<AnalysisSpec> analyses = service.analysis.perhapsWithoutSubsurveys(warning -> {});
        tableArguments.suit(analyses);
        Probability probability = AnalysisSpec.probabilityFor(analyses);
        List<Detection> rows = Table.of(tableArguments.read(
                        List.of(path),
                        TableArguments.Wanted.everything(probability),
                        service.analysis.variants(),
                        terminal))
                .inTimeOrder();
        Catalog catalog = new Catalog(AnalysisSpec.cutFields(analyses));
        rows.forEach(catalog::apply);
        service.analysis.withDepthsFrom(catalog, path, analyses, terminal::note);
        return DemoDetections.ofTable(rows);
    }

    private UniformRandomProvider random() {
        return RandomSource.XO_SHI_RO_256_PP.create(service.analysis.seed);
    }

    private void sayWhereToLook(EmbeddedBroker broker, boolean showsTruth, Terminal terminal) {
        terminal.note("""

                  Dashboard      %1$s/
                  Estimate       %1$s/api/estimate
                  Contaminants   %1$s/api/contaminants
                  Metrics        %1$s/q/metrics
                  Kafka          kcat -C -b %2$s -t beams.estimates
                """.formatted(service.url(), broker.bootstrapServers()));
        if (showsTruth) {
            terminal.note("Streaming a simulated survey whose truth is omega_m = 0.3, omega_lambda = 0.7.\n");
        }
    }

    private static void replay(
            KafkaAccess kafka, DemoSurvey survey, double perSecond, StatusBoard board, Terminal terminal) {
        try {
            // Otherwise the first, widest estimates would pass unseen while the service starts.
            while (!board.isReady()) {
                Thread.sleep(100);
            }
            terminal.note("All " + survey.send(kafka, perSecond)
                    + " are sent. The service keeps running; stop it with Ctrl-C.");
        } catch (IOException e) {
            if (!Thread.currentThread().isInterrupted()) {
                terminal.warn(String.valueOf(e.getMessage()));
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }

    private void show(StatusBoard board, Terminal terminal) {
        List<Report> reports = board.reports();
        if (!reports.isEmpty() && reports.get(0).analysis().equals(AnalysisSpec.MAIN)) {
            String headline = EstimateText.headline(reports.get(0))
                    + (alerts && reports.size() > 1
                            ? "   | " + reports.get(1).analysis() + ":" + EstimateText.cosmology(reports.get(1))
                            : "");
            if (!headline.equals(lastHeadline)) {
                terminal.out().println(headline);
                lastHeadline = headline;
            }
        }
    }
}

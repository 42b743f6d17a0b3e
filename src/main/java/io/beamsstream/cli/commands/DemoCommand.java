package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions.Probability;
import io.beamsstream.cli.Logging;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.ServiceOptions;
import io.beamsstream.cli.options.TableArguments;
import io.beamsstream.cli.output.EstimateText;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.cli.simulate.MockOptions;
import io.beamsstream.model.LikelihoodForm;
import io.beamsstream.simulation.MockSpec;
import io.beamsstream.simulation.MockSurvey;
import io.beamsstream.simulation.PopulationSpec;
import io.beamsstream.simulation.PopulationSurvey;
import io.beamsstream.stream.EmbeddedBroker;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.Replay;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.stream.SurveySettings;
import io.quarkus.runtime.Quarkus;
import java.io.IOException;
import java.nio.file.Files;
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
    private static final int MOCK_OBJECTS = 10_000;
    private static final double MOCK_RATE = 50;
    private static final double TABLE_SECONDS = 20;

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
                    "Messages a second; 0 for as fast as possible. Default: 50 for the simulation, and 20 seconds for a table.")
    @Nullable
    Double rate;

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
    public Integer call() throws IOException, TableException {
        Terminal terminal = Terminal.of(command);
        service.analysis.compareByDefault();
        if (isPopulationMock()) {
            service.analysis.defaultSubsurveys(populationMock().truth().depths());
        }
        List<AnalysisSpec> analyses = service.analysis.analyses(terminal::warn);
        List<Detection> survey = survey(analyses, terminal);
        // Beside a blind estimate, the truth would show the offset.
        Map<String, Double> truth =
                file == null && !service.analysis.blinding.blinding().isOn() ? truth() : Map.of();
        double perSecond = rate != null ? rate : file == null ? MOCK_RATE : Math.max(1, survey.size() / TABLE_SECONDS);
        ReplayCommand.requireRate(perSecond);
        service.claimPort();

        Logging.quietenKafka();
        AtomicBoolean stopped = new AtomicBoolean();
        StopSignals.onStop(() -> stopped.set(true));
        terminal.note("Starting Kafka and the service...");
        Path data = Files.createTempDirectory("beams-demo");
        ScheduledExecutorService background = Executors.newScheduledThreadPool(2);
        try (EmbeddedBroker broker = new EmbeddedBroker(0, data)) {
            KafkaAccess kafka = new KafkaAccess(broker.bootstrapServers(), "beams", Map.of());
            try {
                return Service.run(
                        service, service.toSettings(kafka, 1, true, SurveySettings.NONE, analyses), truth, board -> {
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

    private List<Detection> survey(List<AnalysisSpec> analyses, Terminal terminal) throws IOException, TableException {
        if (file == null) {
            service.refuseVariants();
            UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(service.analysis.seed);
            return (isPopulationMock()
                            ? PopulationSurvey.draw(populationMock(), random)
                            : MockSurvey.draw(mock(), random))
                    .toList();
        }
        tableArguments.suit(analyses);
        Probability probability = AnalysisSpec.needProbability(analyses) ? Probability.NEEDED : Probability.NOT_NEEDED;
        return tableArguments
                .read(file, new TableArguments.Wanted(probability, true, true), service.analysis.variants(), terminal)
                .table()
                .inTimeOrder();
    }

    private Map<String, Double> truth() {

        return isPopulationMock() ? populationMock().truth().asMap() : mock().truth(service.analysis.main.blind);
    }

    private boolean isPopulationMock() {
        return file == null && service.analysis.main.likelihood == LikelihoodForm.POPULATION;
    }

    private static PopulationSpec populationMock() {
        return PopulationSpec.of(MOCK_OBJECTS, Map.of());
    }

    private static MockSpec mock() {
        MockOptions mock = new MockOptions();
        mock.count = MOCK_OBJECTS;
        return mock.toSpec();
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
            KafkaAccess kafka, List<Detection> survey, double perSecond, StatusBoard board, Terminal terminal) {
        try {
            // Otherwise the first, widest estimates would pass unseen while the service starts.
            while (!board.isReady()) {
                Thread.sleep(100);
            }
            Replay.send(kafka, survey, perSecond, 1);
            terminal.note(
                    "All " + survey.size() + " detections are sent. The service keeps running; stop it with Ctrl-C.");
        } catch (IOException e) {
            if (!Thread.currentThread().isInterrupted()) {
                terminal.warn(String.valueOf(e.getMessage()));
            }
        } catch (InterruptedException stopping) {
            Thread.currentThread().interrupt();
        }
    }

    private void show(StatusBoard board, Terminal terminal) {
        if (!board.reports().isEmpty()) {
            String headline = EstimateText.headline(board.reports().get(0));
            if (!headline.equals(lastHeadline)) {
                terminal.out().println(headline);
                lastHeadline = headline;
            }
        }
    }
}

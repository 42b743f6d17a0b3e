package io.beamsstream.cli;

import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.catalog.TableException;
import io.beamsstream.stream.ServiceSettings;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "serve",
        description = "Run the service: detections in from Kafka, estimates out to Kafka and HTTP.",
        defaultValueProvider = Configuration.class,
        footer = Configuration.HELP)
final class ServeCommand implements Callable<Integer> {
    @Mixin
    KafkaOptions kafka;

    @Mixin
    ServiceOptions service;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException, TableException {
        Terminal terminal = Terminal.of(command);
        List<AnalysisSpec> analyses = service.analysis.analyses(terminal::warn);
        ServiceSettings settings = service.toSettings(kafka.access(command), kafka.partitions, analyses);
        service.claimPort();
        return Service.run(
                service, settings, board -> terminal.note("The estimate is at " + service.url() + "/api/estimate"));
    }
}

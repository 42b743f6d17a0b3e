package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.KafkaOptions;
import io.beamsstream.cli.options.ServiceOptions;
import io.beamsstream.cli.options.SurveyOptions;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceSettings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jboss.logging.Logger;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "serve",
        description = "Run the service: alerts or detections in from Kafka, estimates out to Kafka and HTTP.",
        defaultValueProvider = Configuration.class,
        footer = Configuration.HELP_WITH_KAFKA)
@Internal
public final class ServeCommand implements Callable<Integer> {
    @Mixin
    KafkaOptions kafka;

    @Mixin
    ServiceOptions service;

    @Mixin
    SurveyOptions survey;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException, TableException {
        Terminal terminal = Terminal.of(command);
        List<AnalysisSpec> analyses = service.analysis.analyses(terminal::warn);
        service.refuseVariants();
        KafkaAccess access = kafka.access(command);
        ServiceSettings settings = service.toSettings(
                access,
                kafka.partitions,
                survey.has(SurveyOptions.Role.INFER),
                survey.toSettings(access, kafka.topicPrefix, command),
                analyses);
        service.claimPort();
        settings.startRestoring();
        return Service.run(
                service,
                settings,
                Map.of(),
                board -> Logger.getLogger(ServeCommand.class)
                        .infof(
                                "The dashboard is at %1$s/%2$s",
                                service.url(),
                                settings.infers() ? ", and the estimate at " + service.url() + "/api/estimate" : ""));
    }
}

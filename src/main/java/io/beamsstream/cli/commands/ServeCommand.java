package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.ServeOptions;
import io.beamsstream.cli.options.ServiceOptions;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceSettings;
import java.io.IOException;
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
    ServeOptions options;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException, TableException {
        ServiceSettings settings = options.toSettings(command, KafkaAccess.Trial.WITH_CLIENT);
        ServiceOptions service = options.service;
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

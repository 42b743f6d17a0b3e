package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.catalog.table.ExportedCatalog;
import io.beamsstream.cli.Logging;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.KafkaOptions;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.stream.state.CatalogExport;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "export",
        description =
                "Print the service's stored catalogue as JSON Lines that fit and replay read, with each object's revision and every retraction.",
        defaultValueProvider = Configuration.class,
        footer = Configuration.HELP)
@Internal
public final class ExportCommand implements Callable<Integer> {
    @Mixin
    KafkaOptions kafka;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException {
        Logging.withoutQuarkus();
        Terminal terminal = Terminal.of(command);
        CatalogExport export = CatalogExport.read(kafka.access(command));
        export.messages()
                .forEach(message -> terminal.out().print(ExportedCatalog.line(message, export.sequence()) + "\n"));
        terminal.checkOutput();
        terminal.note("Exported %d objects and retractions, as of estimate %d"
                .formatted(export.messages().size(), export.sequence()));
        return 0;
    }
}

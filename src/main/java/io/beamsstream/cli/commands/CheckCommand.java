package io.beamsstream.cli.commands;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisDocument;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.JsonText;
import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.ServeOptions;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceSettings;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "check",
        description =
                "Check the options of serve without connecting to anything, and print each analysis's settings as JSON.",
        defaultValueProvider = Configuration.class,
        footer = Configuration.HELP_WITH_KAFKA)
@Internal
public final class CheckCommand implements Callable<Integer> {
    @Mixin
    ServeOptions options;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException, TableException {
        ServiceSettings settings = options.toSettings(command, KafkaAccess.Trial.OFFLINE);
        Terminal terminal = Terminal.of(command);
        for (AnalysisSpec spec : settings.analyses()) {
            AnalysisDocument document = new AnalysisDocument(spec, settings.sampler());
            terminal.out()
                    .println(JsonText.line(JsonNodeFactory.instance
                            .objectNode()
                            .put("analysis", spec.name())
                            .put("settingsDigest", document.digest())
                            .set("settings", document.toJson())));
        }
        terminal.checkOutput();
        return 0;
    }
}

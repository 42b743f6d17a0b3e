package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceSettings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;

/** All the options of {@code serve}, which {@code check} takes too. */
@Internal
public final class ServeOptions {
    @Mixin
    KafkaOptions kafka;

    @Mixin
    public ServiceOptions service;

    @Mixin
    SurveyOptions survey;

    /** For the tables that {@code --biascor} may name. */
    @Mixin
    TableArguments simulations;

    /** Refuses whatever is wrong in the options, or in the files that they name. */
    public ServiceSettings toSettings(CommandSpec command, KafkaAccess.Trial trial) throws IOException, TableException {
        List<AnalysisSpec> analyses = service.analysis.analyses(Terminal.of(command)::warn);
        service.refuseVariants();
        var unused = service.toWebSettings(Map.of());
        service.address();
        KafkaAccess access = kafka.access(command, trial);
        if (survey.has(SurveyOptions.Role.INFER)) {
            analyses =
                    BiasCorrections.learnFor(analyses, simulations, service.analysis.threads(), Terminal.of(command));
        }
        return service.toSettings(
                access,
                kafka.partitions,
                survey.has(SurveyOptions.Role.INFER),
                survey.toSettings(access, kafka.topicPrefix, analyses, command),
                analyses);
    }
}

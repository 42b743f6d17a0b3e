package io.beamsstream.cli.options;

import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.SourceSettings;
import io.beamsstream.survey.AlertDecoder;
import java.io.IOException;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The words of one {@code --source}. Its credentials come from the configuration, so that no command line shows them. */
final class SourceOptions {
    @Option(names = "--topics", required = true)
    Pattern topics = Pattern.compile("");

    @Option(names = "--bootstrap-servers")
    @Nullable
    String bootstrapServers;

    @Option(names = "--group")
    @Nullable
    String group;

    @Option(names = "--skip-backlog")
    boolean skipBacklog;

    @Mixin
    ProfileOptions profile;

    SourceSettings toSettings(String name, KafkaAccess own, String prefix, CommandSpec command) throws IOException {
        Map<String, String> properties = Configuration.under("source." + name + ".kafka.", command);
        if (bootstrapServers == null && !properties.isEmpty()) {
            throw new IllegalArgumentException(
                    "it has Kafka properties of its own, and so needs its own --bootstrap-servers");
        }
        Map<String, String> login = Configuration.under("source." + name + ".registry.", command);
        AlertDecoder decoder = profile.decoder(
                login.isEmpty() ? null : login.getOrDefault("username", "") + ":" + login.getOrDefault("password", ""));
        decoder.requireSchemas();
        KafkaAccess kafka = bootstrapServers == null
                ? own
                : KafkaOptions.checked(new KafkaAccess(bootstrapServers, prefix, properties, own.trial), command);
        return new SourceSettings(
                name, kafka, topics, group == null ? prefix + ".adapt." + name : group, !skipBacklog, decoder);
    }
}

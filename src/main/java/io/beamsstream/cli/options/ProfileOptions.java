package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.SchemaRegistry;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a stream's alerts. */
@Internal
@OptionGroup(Heading.ALERTS)
public final class ProfileOptions {
    @Option(
            names = "--profile",
            required = true,
            paramLabel = "NAME",
            description =
                    "rubin, ztf, fink-rubin, fink-ztf, elasticc, alerce, lasair, ampel, babamul-rubin, babamul-ztf, or a YAML file of your own.")
    String profile = "";

    @Option(
            names = "--schemas",
            paramLabel = "DIR",
            description = "A folder of Avro schemas, for messages that do not carry their own.")
    @Nullable
    Path schemas;

    @Option(names = "--registry", paramLabel = "URL", description = "A schema registry, for Confluent framing.")
    @Nullable
    String registry;

    public AlertDecoder decoder(@Nullable String registryLogin) throws IOException {
        return new AlertDecoder(
                profile, schemas, registry == null ? null : new SchemaRegistry(registry, registryLogin));
    }
}

package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.cli.Logging;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.stream.KafkaAccess;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The options of a command that talks to a Kafka cluster of the user's. */
@Internal
@OptionGroup(Heading.KAFKA)
public final class KafkaOptions {
    @Option(
            names = "--bootstrap-servers",
            paramLabel = "HOST:PORT",
            description = "The Kafka cluster. Default: ${DEFAULT-VALUE}.")
    String bootstrapServers = "127.0.0.1:9092";

    @Option(
            names = "--topic-prefix",
            paramLabel = "NAME",
            description = "Starts every topic's name. Default: ${DEFAULT-VALUE}.")
    public String topicPrefix = "beams";

    @Option(
            names = "--partitions",
            paramLabel = "N",
            description = "Of the detections topic, if it has to be created. Default: ${DEFAULT-VALUE}.")
    public int partitions = 1;

    @Mixin
    Configuration.FileOption configuration;

    public KafkaAccess access(CommandSpec command) {
        return access(command, KafkaAccess.Trial.WITH_CLIENT);
    }

    KafkaAccess access(CommandSpec command, KafkaAccess.Trial trial) {
        if (partitions < 1) {
            throw new IllegalArgumentException("partitions must be at least 1");
        }
        Logging.quietenKafka();
        return checked(
                new KafkaAccess(bootstrapServers, topicPrefix, Configuration.under("kafka.", command), trial), command);
    }

    static KafkaAccess checked(KafkaAccess access, CommandSpec command) {
        access.unknownProperties()
                .forEach(name -> Terminal.of(command).warn("Kafka's clients define no property " + name));
        return access;
    }
}

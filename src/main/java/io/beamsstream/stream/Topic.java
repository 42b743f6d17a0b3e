package io.beamsstream.stream;

import io.beamsstream.Internal;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.config.TopicConfig;

/** The topics, and the configuration that each gets if it has to be created. */
@Internal
public enum Topic {
    OBSERVATIONS,
    DETECTIONS,
    ESTIMATES,
    CONTAMINANTS,
    MEMBERSHIPS,
    DEAD_LETTERS,
    /** What the replicas that adapt and assemble say of themselves, for the dashboard. */
    STATUS,
    STATE,
    /** A packed copy of the catalogue, which only shortens restarts. */
    SNAPSHOTS,
    GALAXIES,
    /** What the assembly tells the join by position. */
    ASSEMBLE_POSITIONS,
    /** The objects that have no detection, with what each lacks. */
    WAITING,
    FOLLOW_UP,
    /** Each detection's light curve with its fit, to be drawn. */
    LIGHT_CURVES,
    /** Kafka Streams leaves changelogs to the group's leader, which during an upgrade may be a release that lacks these two stores. */
    ASSEMBLE_JOURNAL_CHANGELOG,
    ASSEMBLE_SURROUNDINGS_CHANGELOG;

    /** A dead letter must hold whatever the input topic let in, which by default is 1 MiB. */
    public static final int MAX_DEAD_LETTER_BYTES = 8 << 20;

    private static final String UNLIMITED = "-1";

    /** Compaction never touches the newest segment, so a small one keeps restarts short. */
    public static final int COMPACTED_SEGMENT_BYTES = 64 << 20;

    /** Whether its partitions follow from the user's choice. The others have one, which keeps them in order. */
    public boolean isPartitioned() {
        return switch (this) {
            case OBSERVATIONS,
                    DETECTIONS,
                    GALAXIES,
                    ASSEMBLE_POSITIONS,
                    ASSEMBLE_JOURNAL_CHANGELOG,
                    ASSEMBLE_SURROUNDINGS_CHANGELOG -> true;
            default -> false;
        };
    }

    public String nameUnder(String prefix) {
        return prefix + "." + name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public Map<String, String> configuration() {
        return switch (this) {
            case OBSERVATIONS, ESTIMATES, CONTAMINANTS, FOLLOW_UP -> Map.of();
            // A fresh start rebuilds the catalogues from them.
            case DETECTIONS, GALAXIES ->
                Map.of(TopicConfig.RETENTION_MS_CONFIG, UNLIMITED, TopicConfig.RETENTION_BYTES_CONFIG, UNLIMITED);
            case DEAD_LETTERS ->
                Map.of(
                        TopicConfig.RETENTION_MS_CONFIG, Long.toString(TimeUnit.DAYS.toMillis(400)),
                        TopicConfig.MAX_MESSAGE_BYTES_CONFIG, Integer.toString(MAX_DEAD_LETTER_BYTES));
            case STATUS -> Map.of(TopicConfig.RETENTION_MS_CONFIG, Long.toString(TimeUnit.HOURS.toMillis(1)));
            case MEMBERSHIPS,
                    STATE,
                    SNAPSHOTS,
                    ASSEMBLE_POSITIONS,
                    WAITING,
                    LIGHT_CURVES,
                    ASSEMBLE_JOURNAL_CHANGELOG,
                    ASSEMBLE_SURROUNDINGS_CHANGELOG ->
                Map.of(
                        TopicConfig.CLEANUP_POLICY_CONFIG,
                        TopicConfig.CLEANUP_POLICY_COMPACT,
                        TopicConfig.SEGMENT_BYTES_CONFIG,
                        Integer.toString(COMPACTED_SEGMENT_BYTES));
        };
    }
}

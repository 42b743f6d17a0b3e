package io.beamsstream.stream;

import io.beamsstream.Internal;
import io.beamsstream.survey.AssemblySpec;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The roles that come before inference.
 *
 * @param sources none if this process does not adapt
 * @param assembly null if it does not assemble
 * @param stateFolder for the stream stores' local copies; null for a temporary one
 * @param partitions of the observations topic, if it has to be created
 */
public record SurveySettings(
        List<SourceSettings> sources,
        @Nullable AssemblySpec assembly,
        @Nullable Path stateFolder,
        int partitions) {
    public static final int DEFAULT_PARTITIONS = 6;
    public static final SurveySettings NONE = new SurveySettings(List.of(), null, null, DEFAULT_PARTITIONS);

    public SurveySettings {
        if (partitions < 1) {
            throw new IllegalArgumentException("observation-partitions must be at least 1");
        }
    }

    @Internal
    public boolean hasRoles() {
        return assembly != null || !sources.isEmpty();
    }
}

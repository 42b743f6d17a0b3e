package io.beamsstream.survey.assemble;

import io.beamsstream.Internal;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.zones.ZoneAnswer;
import org.jspecify.annotations.Nullable;

/** What comes to {@code assemble} about an object. Just one of the two is there. */
@Internal
public record ObjectMessage(
        @Nullable Observation observation, @Nullable ZoneAnswer answer) {
    public static ObjectMessage of(Observation observation) {
        return new ObjectMessage(observation, null);
    }
}

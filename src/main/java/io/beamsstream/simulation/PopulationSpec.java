package io.beamsstream.simulation;

import static io.beamsstream.simulation.MockSpec.require;

import io.beamsstream.Internal;
import java.util.Map;

/**
 * A survey to draw from the population model.
 *
 * @param peculiarVelocity in km/s
 */
@Internal
public record PopulationSpec(int count, Truth truth, double peculiarVelocity, MockSpec.Timeline timeline) {
    /** What the likelihood assumes. */
    private static final double STANDARD_VELOCITY = 300;

    /** The default of simulate's --days. */
    private static final double STANDARD_DAYS = 1000;

    public PopulationSpec {
        require(count >= 0, "count cannot be negative");
        require(peculiarVelocity >= 0 && peculiarVelocity <= 1e4, "peculiar-velocity must be from 0 to 10000 km/s");
        require(!truth.hasMovingLimit(), "limit_slope and limit_colour apply only to light curves");
    }

    /** With no revisions, and the standard truth but for these values. */
    public static PopulationSpec of(int count, Map<String, Double> truth) {
        return new PopulationSpec(
                count,
                Truth.standard().with(truth),
                STANDARD_VELOCITY,
                new MockSpec.Timeline(STANDARD_DAYS, 0, 0, 0, 0));
    }
}

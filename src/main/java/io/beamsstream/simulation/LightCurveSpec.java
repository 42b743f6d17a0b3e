package io.beamsstream.simulation;

import static io.beamsstream.simulation.MockSpec.require;

import io.beamsstream.Internal;
import io.beamsstream.sky.DustMap;
import org.jspecify.annotations.Nullable;

/**
 * A survey to simulate as fluxes.
 *
 * @param count of the objects that are found and followed up
 * @param peculiarVelocity in km/s
 * @param dust null to draw each object's Milky Way dust at random
 */
@Internal
public record LightCurveSpec(
        int count,
        Truth truth,
        double peculiarVelocity,
        double days,
        Departures departures,
        @Nullable DustMap dust) {
    public LightCurveSpec(int count, Truth truth, double peculiarVelocity, double days, Departures departures) {
        this(count, truth, peculiarVelocity, days, departures, null);
    }

    public LightCurveSpec {
        require(count >= 0, "count cannot be negative");
        require(
                peculiarVelocity >= 0 && peculiarVelocity <= 1000,
                "for light curves, peculiar-velocity must be from 0 to 1000 km/s");
        require(days > 0 && days <= 1e5, "for light curves, days must be positive and at most 100000");
    }

    public LightCurveSpec behind(DustMap map) {
        return new LightCurveSpec(count, truth, peculiarVelocity, days, departures, map);
    }
}

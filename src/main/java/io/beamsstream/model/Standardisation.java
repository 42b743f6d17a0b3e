package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import java.util.List;

/**
 * How every likelihood places a light-curve fit on the Hubble diagram.
 *
 * @param massSplit the log mass that divides light hosts from heavy ones
 * @param peculiarVelocity in km/s
 */
@Internal
public record Standardisation(double alpha, double beta, double massSplit, double peculiarVelocity) {
    public static final Setting<Double> ALPHA = Setting.number(Section.DISTANCES, "alpha", "X", 0.15)
            .describedAs("Stretch coefficient for SALT fits. Default: %s.")
            .requiring(alpha -> Math.abs(alpha) <= 10, "alpha must be within ±10");
    public static final Setting<Double> BETA = Setting.number(Section.DISTANCES, "beta", "X", 3.1)
            .describedAs("Colour coefficient for SALT fits. Default: %s.")
            .requiring(beta -> Math.abs(beta) <= 100, "beta must be within ±100");
    public static final Setting<Double> MASS_SPLIT = Setting.number(Section.DISTANCES, "mass-split", "LOGMASS", 10)
            .describedAs("Where the host-mass step is. Default: %s.")
            .requiring(Double::isFinite, "mass-split must be a number");
    public static final Setting<Double> PECULIAR_VELOCITY = Setting.number(
                    Section.DISTANCES, "peculiar-velocity", "KM/S", 300)
            .describedAs("Scatter of the hosts' velocities. Default: %s.")
            .requiring(speed -> speed >= 0 && speed <= 1e5, "peculiar-velocity must be from 0 to 100000 km/s");
    public static final List<Setting<?>> SETTINGS = List.of(ALPHA, BETA, MASS_SPLIT, PECULIAR_VELOCITY);

    public static Standardisation of(Settings settings) {
        return new Standardisation(
                settings.get(ALPHA), settings.get(BETA), settings.get(MASS_SPLIT), settings.get(PECULIAR_VELOCITY));
    }

    /** A half for a heavy host, and less a half for a light one. One of unknown mass, which some tables write as 0, lies midway. */
    public double hostSide(Measurement measurement) {
        double mass = measurement.hostLogMass();
        return mass > 0 ? (mass >= massSplit ? 0.5 : -0.5) : 0;
    }
}

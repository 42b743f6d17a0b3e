package io.beamsstream.simulation;

import io.beamsstream.catalog.Confirmation;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.lightcurve.Epoch;
import io.beamsstream.lightcurve.LightCurve;
import io.beamsstream.lightcurve.Salt3Fluxes;
import io.beamsstream.sky.Position;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;

/** One supernova in a subsurvey's volume, on its way to being found or missed. */
final class Candidate {
    /** Of a host's spectrum. */
    static final double REDSHIFT_ERROR = 1e-4;

    /** Surveys look away from the Milky Way's plane, where its E(B-V) is in this range. */
    private static final double LEAST_DUST = 0.005;

    private static final double MOST_DUST = 0.08;

    /** Faint as they are, core-collapse supernovae need this many times the stated odds to be a tenth of those found. */
    private static final double CORE_COLLAPSE_RATE = 5;

    /** A contaminant that is given as it is seen is drawn again until it is detected, but not for ever. */
    private static final int REDRAWS = 20;

    private final LightCurveSpec spec;
    private final Subsurvey subsurvey;
    private final DistanceCurve distances;
    private final Salt3Fluxes fluxes;
    private final UniformRandomProvider random;
    private final NormalizedGaussianSampler gaussian;
    private final double z;
    private final Position position;
    private final double zHel;
    private final double trueZ;
    private final double trueMu;
    private final double modulus;
    private final Cadence.Place place;
    private final Host host;

    private record Transient(SaltParameters salt, Salt3Fluxes.Source source, List<Epoch> epochs) {}

    Candidate(
            LightCurveSpec spec,
            Subsurvey subsurvey,
            RedshiftShell shell,
            double peakMjd,
            DistanceCurve distances,
            Salt3Fluxes fluxes,
            UniformRandomProvider random) {
        this.spec = spec;
        this.subsurvey = subsurvey;
        this.distances = distances;
        this.fluxes = fluxes;
        this.random = random;
        gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        z = shell.drawRedshift(random);
        position = new Position(random.nextDouble(360), Math.toDegrees(Math.asin(random.nextDouble(-1, 1))));
        zHel = CmbFrame.toHeliocentric(z, position.ra(), position.dec());
        // The true redshift scatters about the measured one, as the likelihood has it. No host's motion halves it.
        double scatter = Math.hypot(REDSHIFT_ERROR, (1 + z) * spec.peculiarVelocity() / Cosmology.SPEED_OF_LIGHT);
        trueZ = Math.max(z / 2, z + scatter * gaussian.sample());
        trueMu = distances.modulus(trueZ, trueZ);
        modulus = distances.modulus(trueZ, zHel);
        double anyDust = random.nextDouble(LEAST_DUST, MOST_DUST);
        place = subsurvey
                .cadence()
                .place(z, peakMjd, spec.dust() == null ? anyDust : spec.dust().at(position), random);
        host = Host.draw(random);
    }

    /** Null if the survey misses it. */
    @Nullable
    SimulatedObject pursue(FollowUp followUp, String id) {
        boolean confirmed = random.nextDouble() < subsurvey.confirmedShare();
        if (!confirmed && !followUp.findsRedshift(host, modulus, gaussian.sample())) {
            return null;
        }
        boolean coreCollapse = spec.departures().coreCollapse();
        Classifier.Verdict type = spec.truth()
                .design()
                .classify(subsurvey, spec.truth().get("A") / (coreCollapse ? CORE_COLLAPSE_RATE : 1), random);
        Transient seen =
                observe(type.isIa() || !coreCollapse ? ia() : Contaminants.coreCollapse(modulus, random, gaussian));
        if (!(FollowUp.isDetected(seen.epochs)
                && followUp.follows(seen.source, seen.epochs, z, seen.salt.c(), gaussian.sample()))) {
            return null;
        }
        // The model's contaminant takes the place of a Ia that was found, so that the stated odds hold at every
        // redshift.
        Transient found = type.isIa() || coreCollapse ? seen : detectedContaminant();
        return found == null
                ? null
                : new SimulatedObject(
                        id,
                        subsurvey,
                        position,
                        z,
                        REDSHIFT_ERROR,
                        false,
                        host.statedLogMass(),
                        type.pIa(),
                        !confirmed ? Confirmation.UNCONFIRMED : type.isIa() ? Confirmation.IA : Confirmation.NON_IA,
                        new LightCurve(zHel, place.mwebv(), found.epochs),
                        type.isIa(),
                        trueZ,
                        trueMu,
                        place.peakMjd(),
                        found.salt);
    }

    private SaltParameters ia() {
        Departures departures = spec.departures();
        IaPopulation population = new IaPopulation(spec.truth(), subsurvey, z, host, modulus, 0);
        double excess =
                population.meanDust * ZigguratSampler.Exponential.of(random).sample();
        return population
                .member(departures.stretch(gaussian.sample()), gaussian.sample(), gaussian.sample())
                .plus(IaPopulation.dust(excess, departures.dustLaw(population.dustLaw, gaussian.sample())));
    }

    private @Nullable Transient detectedContaminant() {
        for (int draw = 0; draw < REDRAWS; draw++) {
            Transient seen = observe(
                    Contaminants.asSeen(spec.truth(), distances, z, modulus, 0, FitErrors.NONE, random, gaussian));
            if (FollowUp.isDetected(seen.epochs)) {
                return seen;
            }
        }
        return null;
    }

    private Transient observe(SaltParameters salt) {
        Salt3Fluxes.Source source = fluxes.source(zHel, place.mwebv(), place.peakMjd(), salt.x0(), salt.x1(), salt.c());
        return new Transient(
                salt,
                source,
                place.camera().observe(source, zHel, spec.departures().modelScatter(), random));
    }
}

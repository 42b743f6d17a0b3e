package io.beamsstream.simulation;

import io.beamsstream.Internal;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.Salt3Fluxes;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** Simulates a Rubin-like survey as fluxes, in which selection comes of detection and follow-up. */
@Internal
public final class LightCurveSurvey {
    /** A survey that keeps none of so many candidates would take hours for a thousand objects. */
    private static final int MAX_CANDIDATES = 20_000;

    private final LightCurveSpec spec;
    private final DistanceCurve distances;
    private final Salt3Fluxes fluxes;
    private final Map<Subsurvey, FollowUp> followUps = new EnumMap<>(Subsurvey.class);

    private LightCurveSurvey(LightCurveSpec spec, Salt3Fitter fitter) {
        this.spec = spec;
        for (Subsurvey subsurvey : Subsurvey.values()) {
            ObservingPlan.of(subsurvey).bands().forEach(band -> fitter.requireBand(band.name()));
        }
        distances = spec.truth().cosmology().distances();
        fluxes = new Salt3Fluxes(fitter);
    }

    /** The objects that are found, in order of their peaks. Fluxes come from the fitter's model and bandpasses. */
    public static Stream<SimulatedObject> draw(LightCurveSpec spec, Salt3Fitter fitter, UniformRandomProvider random) {
        LightCurveSurvey survey = new LightCurveSurvey(spec, fitter);
        return IntStream.range(0, spec.count()).mapToObj(index -> survey.find(index, offshoot(random)));
    }

    private SimulatedObject find(int index, UniformRandomProvider random) {
        Subsurvey subsurvey = Subsurvey.draw(random);
        FollowUp followUp =
                followUps.computeIfAbsent(subsurvey, unused -> new FollowUp(subsurvey, spec, distances, fluxes));
        double peakMjd = MockSurvey.FIRST_MJD + spec.days() * index / spec.count();
        for (int candidate = 0; candidate < MAX_CANDIDATES; candidate++) {
            SimulatedObject found = new Candidate(spec, subsurvey, peakMjd, distances, fluxes, offshoot(random))
                    .pursue(followUp, "sim" + index);
            if (found != null) {
                return found;
            }
        }
        throw new IllegalArgumentException("with that truth the " + subsurvey + " subsurvey finds next to nothing");
    }

    /**
     * Each object and candidate has numbers of its own, so that a departure that changes one object's fate changes no
     * other's. Two surveys of one seed then differ by the departure, and little by chance.
     */
    private static UniformRandomProvider offshoot(UniformRandomProvider random) {
        return RandomSource.XO_SHI_RO_256_PP.create(random.nextLong());
    }
}

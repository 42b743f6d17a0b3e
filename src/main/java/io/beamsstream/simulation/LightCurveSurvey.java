package io.beamsstream.simulation;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.Salt3Fluxes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** Simulates a survey as fluxes, in which selection comes of detection and follow-up. */
@Internal
public final class LightCurveSurvey {
    /** A survey that keeps none of so many candidates would take hours for a thousand objects. */
    private static final int MAX_CANDIDATES = 20_000;

    private final LightCurveSpec spec;
    private final DistanceCurve distances;
    private final Salt3Fitter fitter;
    private final Salt3Fluxes fluxes;
    private final List<ShellQuota> quotas;
    private final Map<String, FollowUp> followUps = new HashMap<>();

    private LightCurveSurvey(LightCurveSpec spec, Salt3Fitter fitter) {
        this.spec = spec;
        this.fitter = fitter;
        quotas = ShellQuota.of(spec.truth().design());
        distances = spec.truth().cosmology().distances();
        fluxes = new Salt3Fluxes(fitter);
        for (Subsurvey subsurvey : spec.truth().design().subsurveys()) {
            subsurvey.cadence().bands().forEach(fitter::requireBand);
            followUps.put(subsurvey.name(), new FollowUp(subsurvey, spec, distances, fluxes));
        }
    }

    /** The objects that are found, in order of their peaks unless the cadence has dates of its own. Fluxes come from the fitter's model and bandpasses. */
    public static Stream<SimulatedObject> draw(LightCurveSpec spec, Salt3Fitter fitter, UniformRandomProvider random) {
        LightCurveSurvey survey = new LightCurveSurvey(spec, fitter);
        return IntStream.range(0, spec.count()).mapToObj(index -> survey.find(index, offshoot(random)));
    }

    private SimulatedObject find(int index, UniformRandomProvider random) {
        ShellQuota quota = Shares.pick(quotas, ShellQuota::weight, random);
        Subsurvey subsurvey = quota.subsurvey;
        RedshiftShell shell = quota.shell;
        FollowUp followUp = Objects.requireNonNull(followUps.get(subsurvey.name()));
        double peakMjd = MockSurvey.FIRST_MJD + spec.days() * index / spec.count();
        for (int candidate = 0; candidate < MAX_CANDIDATES; candidate++) {
            SimulatedObject found = new Candidate(spec, subsurvey, shell, peakMjd, distances, fluxes, offshoot(random))
                    .pursue(followUp, "sim" + index);
            if (found != null) {
                quota.count(found, fitter);
                return found;
            }
        }
        throw new IllegalArgumentException(
                "with that truth and cadence, the subsurvey %s finds next to nothing from z = %s to %s"
                        .formatted(
                                UserText.quote(subsurvey.name()), (float) shell.nearest(), (float) shell.farthest()));
    }

    /**
     * Each object and candidate has numbers of its own, so that a departure that changes one object's fate changes no
     * other's. Two surveys of one seed then differ by the departure, and little by chance.
     */
    private static UniformRandomProvider offshoot(UniformRandomProvider random) {
        return RandomSource.XO_SHI_RO_256_PP.create(random.nextLong());
    }
}

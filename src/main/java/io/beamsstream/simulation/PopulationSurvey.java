package io.beamsstream.simulation;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ChengBetaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Draws SALT fits that follow the population model exactly, from its latent variables and with none of its closed forms.
 * All that the likelihood takes as given (subsurvey, redshift, host, errors, probability) is drawn first, and owes nothing
 * to the truth.
 */
@Internal
public final class PopulationSurvey {
    /** Redshifts follow a beta distribution that rises as volume does, and falls to nothing at the far end. */
    private static final double NEAR_SHAPE = 3;

    private static final double FAR_SHAPE = 2;

    /** Weather and cadence scatter the log of the noise by about this. */
    private static final double WEATHER = 0.25;

    /** Beyond these, x0 is outside what a table may hold. */
    private static final double BRIGHTEST = -14;

    private static final double FAINTEST = 85;

    /** Tilted draws need tens of tries at most, unless the dust is absurd. */
    private static final int MAX_TRIES = 1_000_000;

    private final PopulationSpec spec;
    private final Truth truth;
    private final DistanceCurve distances;
    private final UniformRandomProvider random;
    private final NormalizedGaussianSampler gaussian;
    private final ContinuousSampler exponential;
    private final ContinuousSampler reach;

    private PopulationSurvey(PopulationSpec spec, UniformRandomProvider random) {
        this.spec = spec;
        this.random = random;
        truth = spec.truth();
        distances = truth.cosmology().distances();
        gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        exponential = ZigguratSampler.Exponential.of(random);
        reach = ChengBetaSampler.of(random, NEAR_SHAPE, FAR_SHAPE);
    }

    /** Objects in order of discovery, each with its revisions in order. An object's survey is its subsurvey's name. */
    public static Stream<Detection> draw(PopulationSpec spec, UniformRandomProvider random) {
        PopulationSurvey survey = new PopulationSurvey(spec, random);
        return IntStream.range(0, spec.count()).mapToObj(survey::history).flatMap(List::stream);
    }

    private List<Detection> history(int index) {
        Subsurvey subsurvey = truth.design().drawSubsurvey(random);
        double z = subsurvey.nearest() + (subsurvey.farthest() - subsurvey.nearest()) * reach.sample();
        Host host = Host.draw(random);
        // Flux falls as about z², and a complete subsurvey is one whose sky hardly matters.
        double faintness = subsurvey.isComplete() ? 0 : Math.pow(z / subsurvey.farthest(), 2);
        FitErrors errors = FitErrors.typical(faintness * Math.exp(WEATHER * gaussian.sample()));
        Classifier.Verdict type = truth.design().classify(subsurvey, truth.get("A"), random);

        double modulus = distances.modulus(z, z);
        double variance = Cosmology.redshiftVariance(z, 0, spec.peculiarVelocity());
        SaltParameters seen = type.isIa()
                ? selected(new IaPopulation(truth, subsurvey, z, host, modulus, variance), errors, subsurvey)
                : Contaminants.asSeen(truth, distances, z, modulus, variance, errors, random, gaussian);
        MockSpec.require(
                seen.mB() > BRIGHTEST && seen.mB() < FAINTEST, "that truth gives magnitudes that no table holds");

        MockSpec.Timeline timeline = spec.timeline();
        double progress = (double) index / spec.count();
        SaltParameters observed =
                seen.plus(new SaltParameters(progress >= timeline.driftAt() ? timeline.drift() : 0, 0, 0));
        Measurement last = Measurement.EMPTY
                .with(Field.MJD, MockSurvey.FIRST_MJD + progress * timeline.days())
                .with(Field.Z, z)
                .with(errors.around(observed))
                .with(Field.P_IA, type.pIa())
                .with(subsurvey.isComplete() ? Confirmation.IA : Confirmation.UNCONFIRMED)
                .with(Field.HOST_LOG_MASS, host.statedLogMass())
                .with(MockSurvey.truth(type.isIa(), z, distances));
        return Revisions.history(
                new ObjectId(subsurvey.name(), "sim" + index),
                last,
                (measurement, stillToCome) -> draft(measurement, observed, errors, stillToCome),
                timeline,
                random);
    }

    /**
     * A Ia is found if T = mB + width × (a normal deviate) is below the limit. Where hardly any is, plain rejection would
     * never end. So the latent variables are drawn with their density tilted by exp(-tilt × T), and a draw that is found
     * is kept with probability exp(tilt × (T - limit)), which undoes that exactly for any tilt.
     */
    private SaltParameters selected(IaPopulation population, FitErrors errors, Subsurvey subsurvey) {
        double limit = truth.limit(subsurvey);
        double width = truth.width(subsurvey);
        double centre = population.member(0, 0, 0).mB();
        double byStretch = population.member(1, 0, 0).mB() - centre;
        double byColour = population.member(0, 1, 0).mB() - centre;
        double byGrey = population.member(0, 0, 1).mB() - centre;
        double variance = byStretch * byStretch
                + byColour * byColour
                + byGrey * byGrey
                + errors.mB() * errors.mB()
                + width * width;
        double tilt = Math.max(0, centre - limit) / variance;
        double meanDust = 1 / (1 / population.meanDust + tilt * population.dustLaw);
        for (int tries = 0; tries < MAX_TRIES; tries++) {
            SaltParameters observed = population
                    .member(deviate(tilt * byStretch), deviate(tilt * byColour), deviate(tilt * byGrey))
                    .plus(IaPopulation.dust(meanDust * exponential.sample(), population.dustLaw))
                    .plus(errors.noise(deviate(tilt * errors.mB()), gaussian.sample(), gaussian.sample()));
            double margin = limit - observed.mB() - width * deviate(tilt * width);
            if (margin > 0 && (tilt == 0 || exponential.sample() > tilt * margin)) {
                return observed;
            }
        }
        throw new IllegalArgumentException("with that truth the " + subsurvey + " subsurvey finds next to nothing");
    }

    private double deviate(double tilt) {
        return gaussian.sample() - tilt;
    }

    /** An earlier fit to less of the light curve: noisier, and honest about it. */
    private Measurement draft(Measurement last, SaltParameters observed, FitErrors errors, int stillToCome) {
        SaltParameters extra =
                errors.times(Math.sqrt(stillToCome)).noise(gaussian.sample(), gaussian.sample(), gaussian.sample());
        return last.with(Field.MJD, last.mjd() - Revisions.DAYS_APART * stillToCome)
                .with(errors.times(Math.sqrt(1 + stillToCome)).around(observed.plus(extra)))
                .with(Confirmation.UNCONFIRMED);
    }
}

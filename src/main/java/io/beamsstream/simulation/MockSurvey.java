package io.beamsstream.simulation;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** Draws a survey from the BEAMS model itself, as in the Gaussian simulation of Kunz et al. 2012. */
public final class MockSurvey {
    /** The extra field that says whether an object really is a Ia. */
    public static final String TRUE_IA = "trueIa";

    /** The extra field that holds an object's true redshift, in the CMB frame. */
    @Internal
    public static final String TRUE_Z = "trueZ";

    /** The extra field that holds the simulated cosmology's distance modulus at that redshift, with no scatter. */
    @Internal
    public static final String TRUE_MU = "trueMu";

    static final double MIN_REDSHIFT = 0.01;

    static final double FIRST_MJD = 61_000;

    private static final String SURVEY = "SIM";

    private final MockSpec spec;
    private final DistanceCurve distances;
    private final UniformRandomProvider random;
    private final NormalizedGaussianSampler gaussian;

    private MockSurvey(MockSpec spec, UniformRandomProvider random) {
        this.spec = spec;
        this.random = random;
        distances = spec.cosmology().distances();
        gaussian = ZigguratSampler.NormalizedGaussian.of(random);
    }

    /** Objects in order of discovery, each with its revisions in order. */
    public static Stream<Detection> draw(MockSpec spec, UniformRandomProvider random) {
        MockSurvey survey = new MockSurvey(spec, random);
        return IntStream.range(0, spec.count()).mapToObj(survey::history).flatMap(List::stream);
    }

    static Extras truth(boolean isIa, double z, DistanceCurve distances) {
        return Extras.of(Map.of(TRUE_IA, isIa ? 1.0 : 0.0, TRUE_Z, z, TRUE_MU, distances.modulus(z, z)));
    }

    private List<Detection> history(int index) {
        Measurement last = measure((double) index / spec.count());
        return Revisions.history(new ObjectId(SURVEY, "sim" + index), last, this::draft, spec.timeline(), random);
    }

    private Measurement measure(double progress) {
        double z;
        do {
            z = spec.zMean() + spec.zSd() * gaussian.sample();
        } while (z <= MIN_REDSHIFT || z > Cosmology.MAX_REDSHIFT);

        MockSpec.Classifier classifier = spec.classifier();
        double p = Math.pow(random.nextDouble(), 1 / (classifier.power() + 1));
        boolean isIa = random.nextDouble() * (1 - p + classifier.oddsScale() * p) < classifier.oddsScale() * p;
        boolean confirmed = random.nextDouble() < classifier.confirmedShare() && isIa;
        double stated = Double.isNaN(classifier.fixedP()) ? p : classifier.fixedP();

        MockSpec.Contaminant population = drawPopulation();
        double scatter = isIa ? spec.sigmaIa() : population.sigma();
        double variance = spec.muErr() * spec.muErr()
                + scatter * scatter
                + Cosmology.redshiftVariance(z, 0, spec.peculiarVelocity());
        double mu = distances.modulus(z, z)
                + (isIa ? 0 : offset(population, z))
                + (progress >= spec.timeline().driftAt() ? spec.timeline().drift() : 0)
                + Math.sqrt(variance) * gaussian.sample();
        double mjd = FIRST_MJD + progress * spec.timeline().days();
        return measurement(
                mjd,
                z,
                mu,
                spec.muErr(),
                stated,
                confirmed ? Confirmation.IA : Confirmation.UNCONFIRMED,
                truth(isIa, z, distances));
    }

    /** An earlier fit to less of the light curve: noisier, and honest about it. */
    private Measurement draft(Measurement last, int stillToCome) {
        double extraError = spec.muErr() * Math.sqrt(stillToCome);
        return measurement(
                last.mjd() - Revisions.DAYS_APART * stillToCome,
                last.z(),
                last.mu() + extraError * gaussian.sample(),
                Math.hypot(last.muErr(), extraError),
                last.pIa(),
                Confirmation.UNCONFIRMED,
                last.extras());
    }

    private MockSpec.Contaminant drawPopulation() {
        double pick = random.nextDouble();
        for (MockSpec.Contaminant population : spec.contaminants()) {
            pick -= population.share();
            if (pick < 0) {
                return population;
            }
        }
        return spec.contaminants().get(0);
    }

    private static double offset(MockSpec.Contaminant population, double z) {
        double sum = 0;
        for (int power = population.offset().size() - 1; power >= 0; power--) {
            sum = sum * z + population.offset().get(power);
        }
        return sum;
    }

    private static Measurement measurement(
            double mjd, double z, double mu, double muErr, double pIa, Confirmation confirmed, Extras extras) {
        return Measurement.EMPTY
                .with(Field.P_IA, pIa)
                .with(Field.MJD, mjd)
                .with(Field.Z, z)
                .with(Field.MU, mu)
                .with(Field.MU_ERR, muErr)
                .with(confirmed)
                .with(extras);
    }
}

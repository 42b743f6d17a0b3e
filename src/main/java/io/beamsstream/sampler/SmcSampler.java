package io.beamsstream.sampler;

import io.beamsstream.Internal;
import io.beamsstream.sampler.move.MetropolisMove;
import io.beamsstream.sampler.smc.Move;
import io.beamsstream.sampler.smc.Particle;
import io.beamsstream.sampler.smc.TemperedPosterior;
import io.beamsstream.sampler.smc.Weights;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.hipparchus.stat.StatUtils;

/**
 * Resample-move sequential Monte Carlo over data (Chopin 2002, Biometrika 89, 539), with adaptive tempering (Jasra et
 * al. 2011). The weights are never normalised, so their mean is the evidence. A refresh that can measure the evidence
 * directly resets them to it, which keeps errors from adding up along the stream.
 */
public final class SmcSampler {
    /** Unless told another, the effective sample size never falls below this share of the particles. */
    public static final double ESS_FLOOR = 0.5;

    /** Powers are sought between the remainder and e^-60 of it, which covers log likelihoods up to 1e25. */
    private static final double LOG_POWER_RANGE = 60;

    /** Finds the power to a tenth of a percent. */
    private static final int BISECTIONS = 16;

    /** Of a refresh. Each mends about two thirds of what the particles lack. */
    private static final int MOST_REPEATS = 6;

    /** Told of each refresh: its passes over the data, its shares of moves accepted and particles moved, and its time. */
    @FunctionalInterface
    public interface RefreshListener {
        void refreshed(double passes, double acceptance, double moved, long nanos);
    }

    private final Prior prior;
    private final Move move;
    private final RefreshListener listener;
    private Particle[] particles;
    private double[] logWeights;
    private int nextSize;
    private double essFloor = ESS_FLOOR;
    private boolean measuredEvidence;

    /**
     * Resumes from points and their {@link #weightOffsets}, which stay valid for whatever data is {@code held} now.
     */
    public SmcSampler(
            Prior prior, double[][] points, double[] weightOffsets, LogLikelihood held, RefreshListener listener) {
        this(prior, MetropolisMove::apply, points, weightOffsets, held, listener);
    }

    /** The same with another move. */
    @Internal
    public SmcSampler(
            Prior prior,
            Move move,
            double[][] points,
            double[] weightOffsets,
            LogLikelihood held,
            RefreshListener listener) {
        this.prior = prior;
        this.move = move;
        this.listener = listener;
        particles = new TemperedPosterior(prior, held, null, 0).evaluate(points);
        logWeights = new double[points.length];
        Arrays.setAll(logWeights, i -> weightOffsets[i] + particles[i].logHeld());
        nextSize = points.length;
    }

    private SmcSampler(SmcSampler original, RefreshListener listener) {
        this.listener = listener;
        prior = original.prior;
        move = original.move;
        particles = original.particles.clone();
        logWeights = original.logWeights.clone();
        nextSize = original.nextSize;
    }

    /** The same particles and weights, to go on by themselves. */
    public SmcSampler copy(RefreshListener newListener) {
        return new SmcSampler(this, newListener);
    }

    public int size() {
        return particles.length;
    }

    public void resizeAtNextRefresh(int count) {
        nextSize = count;
    }

    public void setEssFloor(double share) {
        essFloor = share;
    }

    /** Whether the last refresh measured the evidence directly, as it can once the particles cover the posterior. */
    public boolean hasMeasuredEvidence() {
        return measuredEvidence;
    }

    /** Starts with no data. */
    public static SmcSampler fromPrior(Prior prior, int count, UniformRandomProvider random, RefreshListener listener) {
        return fromPrior(prior, MetropolisMove::apply, count, random, listener);
    }

    /** The same with another move. */
    @Internal
    public static SmcSampler fromPrior(
            Prior prior, Move move, int count, UniformRandomProvider random, RefreshListener listener) {
        double[][] points = new double[count][];
        Arrays.setAll(points, unused -> prior.draw(random));
        return new SmcSampler(prior, move, points, new double[count], LogLikelihood.NONE, listener);
    }

    /**
     * Multiplies the posterior by {@code change}, in as many tempering steps as it takes to keep the particles alive.
     *
     * @param held the likelihood of the data taken in so far
     * @return false if {@code maxRefreshes} were not enough, or the change leaves no weights; the sampler is then of no further use
     */
    public boolean absorb(LogLikelihood held, LogLikelihood change, int maxRefreshes, UniformRandomProvider random) {
        return absorb(held, change, change.at(points()), maxRefreshes, random);
    }

    /**
     * The same for a change that shifts the posterior more than it narrows it. Each step then covers about one interquartile range
     * of the change's log, so a change that needs too many is refused before any is made.
     */
    @Internal
    public boolean follow(LogLikelihood held, LogLikelihood change, int maxRefreshes, UniformRandomProvider random) {
        double[] logChange = change.at(points());
        boolean hopeless = StatUtils.percentile(logChange, 75) - StatUtils.percentile(logChange, 25) > maxRefreshes + 1;
        return !hopeless && absorb(held, change, logChange, maxRefreshes, random);
    }

    private boolean absorb(
            LogLikelihood held,
            LogLikelihood change,
            double[] logChange,
            int maxRefreshes,
            UniformRandomProvider random) {
        Arrays.setAll(particles, i -> withTerms(particles[i], particles[i].logHeld(), logChange[i]));
        if (Double.isNaN(new Weights(reweighted(1)).logMean())) {
            return false;
        }
        double power = 0;
        for (int refreshes = 0; !survives(1 - power); refreshes++) {
            if (refreshes == maxRefreshes) {
                return false;
            }
            double step = largestSurvivableStep(1 - power);
            logWeights = reweighted(step);
            power += step;
            refresh(new TemperedPosterior(prior, held, change, power), random);
        }
        logWeights = reweighted(1 - power);
        Arrays.setAll(particles, i -> withTerms(particles[i], particles[i].logHeld() + particles[i].logChange(), 0));
        return true;
    }

    /** Takes in a first likelihood, in any number of steps. A listener can end that by throwing. */
    @Internal
    public SmcSampler temper(LogLikelihood likelihood, UniformRandomProvider random) {
        if (!absorb(LogLikelihood.NONE, likelihood, Integer.MAX_VALUE, random)) {
            throw new SamplingException("the likelihood is not a finite number");
        }
        return this;
    }

    /** Resamples, then moves every particle against all the data held. */
    public void refresh(LogLikelihood held, UniformRandomProvider random) {
        refresh(new TemperedPosterior(prior, held, null, 0), random);
    }

    /** Refreshes until the particles lack nothing that the move can find, and returns false if a few times are not enough. */
    @Internal
    public boolean refreshUntilMeasured(LogLikelihood held, UniformRandomProvider random) {
        int refreshes = 0;
        do {
            refresh(held, random);
        } while (!measuredEvidence && ++refreshes < MOST_REPEATS);
        return measuredEvidence;
    }

    /** The particles' positions, which callers must not write to. */
    public double[][] points() {
        return Particle.points(particles);
    }

    /** Normalised to add up to one. */
    public double[] weights() {
        return new Weights(logWeights).normalised();
    }

    public double[] logLikelihoods() {
        return Arrays.stream(particles).mapToDouble(Particle::logHeld).toArray();
    }

    /** Log weight less log likelihood. Reweighting leaves it alone, so it needs saving only after a refresh. */
    public double[] weightOffsets() {
        double[] offsets = new double[particles.length];
        Arrays.setAll(offsets, i -> logWeights[i] - particles[i].logHeld());
        return offsets;
    }

    public double effectiveSize() {
        return new Weights(logWeights).effectiveSize();
    }

    /** The greatest factor by which weights alone have stretched a coordinate's sd since the last refresh. */
    public double widening() {
        double[] equal = new double[particles.length];
        Arrays.fill(equal, 1.0 / equal.length);
        double[] weighted = variances(weights());
        double[] placed = variances(equal);
        return IntStream.range(0, placed.length)
                .mapToDouble(i -> Math.sqrt(weighted[i] / placed[i]))
                .max()
                .orElseThrow();
    }

    public double logEvidence() {
        return new Weights(logWeights).logMean();
    }

    Particle likeliest() {
        return Collections.max(Arrays.asList(particles), Comparator.comparingDouble(Particle::logHeld));
    }

    private void refresh(TemperedPosterior target, UniformRandomProvider random) {
        long began = System.nanoTime();
        Weights weights = new Weights(logWeights);
        Particle[] ancestors = particles;
        particles = Arrays.stream(weights.resample(nextSize, random))
                .mapToObj(ancestor -> ancestors[ancestor])
                .toArray(Particle[]::new);
        Move.Outcome outcome = move.apply(target, particles, random);
        measuredEvidence = outcome.logEvidence().isPresent();
        logWeights = new double[nextSize];
        Arrays.fill(logWeights, outcome.logEvidence().orElse(weights.logMean()));
        listener.refreshed(outcome.passes(), outcome.acceptance(), outcome.moved(), System.nanoTime() - began);
    }

    /** Never quite zero, even of a single particle. */
    private double[] variances(double[] weights) {
        double[] mean = new double[particles[0].point().length];
        double[] variances = new double[mean.length];
        Arrays.fill(variances, 1e-24);
        for (int p = 0; p < weights.length; p++) {
            double[] point = particles[p].point();
            for (int i = 0; i < mean.length; i++) {
                mean[i] += weights[p] * point[i];
            }
        }
        for (int p = 0; p < weights.length; p++) {
            double[] point = particles[p].point();
            for (int i = 0; i < mean.length; i++) {
                variances[i] += weights[p] * (point[i] - mean[i]) * (point[i] - mean[i]);
            }
        }
        return variances;
    }

    private double largestSurvivableStep(double remainder) {
        double safe = -LOG_POWER_RANGE;
        double fatal = 0;
        for (int i = 0; i < BISECTIONS; i++) {
            double middle = (safe + fatal) / 2;
            if (survives(remainder * Math.exp(middle))) {
                safe = middle;
            } else {
                fatal = middle;
            }
        }
        return remainder * Math.exp(safe);
    }

    private boolean survives(double step) {
        return new Weights(reweighted(step)).effectiveSize() >= essFloor * particles.length;
    }

    private double[] reweighted(double step) {
        double[] result = new double[particles.length];
        Arrays.setAll(result, i -> logWeights[i] + step * particles[i].logChange());
        return result;
    }

    private static Particle withTerms(Particle particle, double logHeld, double logChange) {
        return new Particle(particle.point(), particle.logPrior(), logHeld, logChange);
    }
}

package io.beamsstream.sampler.gradient;

import io.beamsstream.Internal;
import io.beamsstream.sampler.move.Ellipsoid;
import io.beamsstream.sampler.move.StudentMixture;
import io.beamsstream.sampler.smc.Move;
import io.beamsstream.sampler.smc.Move.Outcome;
import io.beamsstream.sampler.smc.Particle;
import io.beamsstream.sampler.smc.TemperedPosterior;
import io.beamsstream.sampler.smc.Weights;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.stat.StatUtils;

/**
 * A move for many dimensions, tuned on the particles as in Buchholz, Chopin and Jacob 2021. Each half of the particles
 * moves under a Gaussian that was fitted to the other half. Where that is close to the target, independent draws from it are
 * the cheapest proposals, and measure the evidence too. Elsewhere it guides Hamiltonian {@link Trajectories}.
 */
@Internal
public final class HamiltonianMove {
    private static final double SHARE_TO_MOVE = 0.9;

    /** Bounds the cost of a target that no step suits. */
    private static final int MAX_PASSES = 1200;

    /** More than this many for each dimension improve the Gaussian too little to pay for their gradients. */
    private static final int POINTS_PER_DIMENSION = 8;

    /** The sd of the log density about the Gaussian's, at which a third of independent draws are accepted. */
    private static final double TOLERATED_MISFIT = 1.4;

    /** Below this, trajectories are the cheaper, and reach the tails better. */
    private static final double GOOD_ACCEPTANCE = 0.4;

    /** Of independent draws. They keep the tails from starving. */
    private static final double HEAVY_SHARE = 0.15;

    /** A quarter turn takes a particle of a Gaussian to an independent point. */
    private static final double DURATION = Math.PI / 2;

    /** Two trajectories then move nine particles in ten. */
    private static final double WANTED_ACCEPTANCE = 0.75;

    /** Enough to measure an acceptance to a twentieth. */
    private static final int TRIAL_PARTICLES = 48;

    /** Shorter steps than this many make shorter trajectories. */
    private static final int MAX_STEPS = 32;

    private static final int MAX_DIVISIONS = 1024;

    private final FreeTarget target;
    private final UniformRandomProvider random;
    private final Position[] starts;
    private final Position[] positions;
    private final Ellipsoid[] shapes;
    private final BitSet moved = new BitSet();
    private final DoubleStream.Builder logImportance = DoubleStream.builder();
    private long proposals;
    private long acceptances;

    private HamiltonianMove(TemperedPosterior posterior, Particle[] particles, UniformRandomProvider random) {
        this.random = random;
        target = new FreeTarget(posterior);
        positions = new Position[particles.length];
        for (int i = 0; i < particles.length; i++) {
            positions[i] = isCopy(particles, i) ? positions[i - 1] : target.positionOf(particles[i]);
        }
        starts = positions.clone();
        shapes = new Ellipsoid[particles.length];
    }

    /** As a {@link Move}. The prior must be a {@link SmoothPrior}, and the likelihoods must have gradients. */
    public static Outcome apply(TemperedPosterior target, Particle[] particles, UniformRandomProvider random) {
        HamiltonianMove move = new HamiltonianMove(target, particles, random);
        Outcome outcome = move.run();
        Arrays.setAll(particles, i -> move.positions[i].particle());
        return outcome;
    }

    private Outcome run() {
        int count = positions.length;
        Ellipsoid ofFirstHalf = fit(0, count / 2);
        Arrays.fill(shapes, 0, count / 2, fit(count / 2, count));
        Arrays.fill(shapes, count / 2, count, ofFirstHalf);

        boolean independent = misfit() < TOLERATED_MISFIT;
        while (independent && !isDone()) {
            independent = drawIndependently() >= GOOD_ACCEPTANCE;
        }
        if (!isDone()) {
            addGradients(IntStream.range(0, count).toArray());
            int divisions = tuneDivisions();
            while (!isDone()) {
                Trajectories.End[] ends = trajectories(IntStream.range(0, count).toArray(), divisions);
                for (int i = 0; i < count; i++) {
                    tryMove(i, ends[i].position(), ends[i].logRatio());
                }
            }
        }
        return new Outcome(
                target.evaluations / count,
                (double) acceptances / Math.max(1, proposals),
                Math.min(
                        (double) moved.cardinality() / count,
                        Mixing.between(starts, positions).shareRenewed()),
                Weights.logMeanIfEven(logImportance.build().toArray()));
    }

    private Ellipsoid fit(int from, int to) {
        int wanted = Math.min(to - from, POINTS_PER_DIMENSION * positions[0].free().length + TRIAL_PARTICLES);
        int[] chosen = spread(wanted, from, to);
        addGradients(chosen);
        return ScoreMatching.fit(Arrays.stream(chosen)
                .mapToObj(i -> positions[i])
                .filter(Position::hasGradient)
                .toList());
    }

    /** It costs no pass over the data, since the particles carry their densities. */
    private double misfit() {
        double[] misses = new double[positions.length];
        for (int i = 0; i < misses.length; i++) {
            double[] white = shapes[i].whiten(positions[i].free());
            misses[i] = positions[i].logDensity() + Vectors.dot(white, white) / 2;
        }
        return Math.sqrt(StatUtils.variance(misses));
    }

    /** One sweep. Returns its acceptance. */
    private double drawIndependently() {
        NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        Map<Ellipsoid, StudentMixture> byShape = new HashMap<>();
        StudentMixture[] sources = new StudentMixture[positions.length];
        Arrays.setAll(
                sources,
                i -> byShape.computeIfAbsent(shapes[i], shape -> StudentMixture.nearlyGaussian(shape, HEAVY_SHARE)));
        Position[] candidates = target.values(Arrays.stream(sources)
                .map(source -> source.draw(random, gaussian))
                .toArray(double[][]::new));
        long before = acceptances;
        for (int i = 0; i < positions.length; i++) {
            double logWeight = candidates[i].logDensity() - sources[i].logDensity(candidates[i].free());
            logImportance.add(logWeight);
            tryMove(
                    i,
                    candidates[i],
                    logWeight - positions[i].logDensity() + sources[i].logDensity(positions[i].free()));
        }
        return (double) (acceptances - before) / positions.length;
    }

    /** Into how many steps the duration must be cut, by trials that move nothing. */
    private int tuneDivisions() {
        int[] trial = spread(TRIAL_PARTICLES, 0, positions.length);
        int divisions = 2;
        for (; divisions < MAX_DIVISIONS; divisions += Math.max(1, divisions / 3)) {
            // A trajectory that leaves the prior is lost, and shorter steps would not have saved it.
            double[] chances = Arrays.stream(trajectories(trial, divisions))
                    .filter(end -> end.position().isPossible())
                    .mapToDouble(end -> Math.exp(Math.min(0, end.logRatio())))
                    .toArray();
            if (chances.length >= trial.length / 2 && StatUtils.mean(chances) >= WANTED_ACCEPTANCE) {
                break;
            }
        }
        return divisions;
    }

    private Trajectories.End[] trajectories(int[] which, int divisions) {
        return Trajectories.run(
                target,
                Arrays.stream(which).mapToObj(i -> positions[i]).toArray(Position[]::new),
                Arrays.stream(which).mapToObj(i -> shapes[i]).toArray(Ellipsoid[]::new),
                Math.min(divisions, MAX_STEPS),
                DURATION / divisions,
                random);
    }

    private void tryMove(int index, Position candidate, double logRatio) {
        proposals++;
        if (Math.log(random.nextDouble()) < logRatio) {
            positions[index] = candidate;
            moved.set(index);
            acceptances++;
        }
    }

    /** Copies of one particle share theirs. */
    private void addGradients(int[] which) {
        List<Position> lacking = Arrays.stream(which)
                .mapToObj(i -> positions[i])
                .filter(each -> !each.hasGradient())
                .distinct()
                .toList();
        Position[] found = target.gradients(lacking.stream().map(Position::free).toArray(double[][]::new));
        Map<Position, Position> replacements = new HashMap<>();
        for (int k = 0; k < found.length; k++) {
            Position old = lacking.get(k);
            replacements.put(old, new Position(old.free(), old.particle(), old.logDensity(), found[k].gradient()));
        }
        Arrays.setAll(positions, i -> replacements.getOrDefault(positions[i], positions[i]));
    }

    /** Particles that forgot their starts but ended elsewhere as a whole had not reached the target, and go on from there. */
    private boolean isDone() {
        if (Math.max(target.evaluations, (double) proposals) >= (double) MAX_PASSES * positions.length) {
            return true;
        }
        if (moved.cardinality() < SHARE_TO_MOVE * positions.length) {
            return false;
        }
        Mixing mixing = Mixing.between(starts, positions);
        if (mixing.hasForgotten() && mixing.hasDrifted()) {
            System.arraycopy(positions, 0, starts, 0, starts.length);
            return false;
        }
        return mixing.hasForgotten();
    }

    private static int[] spread(int count, int from, int to) {
        return IntStream.range(0, count)
                .map(k -> from + (int) ((long) k * (to - from) / count))
                .toArray();
    }

    @SuppressWarnings("ReferenceEquality") // Resampling repeats the very object.
    private static boolean isCopy(Particle[] particles, int index) {
        return index > 0 && particles[index] == particles[index - 1];
    }
}

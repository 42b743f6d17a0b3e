package io.beamsstream.sampler.gradient;

import io.beamsstream.Internal;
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
 * the cheapest proposals, and measure the evidence too. Elsewhere it guides Hamiltonian {@link Trajectories}. No Gaussian
 * follows a bent ridge to its end, so the prior's curved coordinates leap along it by draws from a {@link Ridge}.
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

    /** In one round. A few are enough where the ridge is well fitted, and where it is not, more would not help. */
    private static final int MAX_LEAPS = 8;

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
    private final Guide[] guides;
    private final int curved;
    private final BitSet moved = new BitSet();
    private final DoubleStream.Builder logImportance = DoubleStream.builder();
    /** As {@link Mixing#shareRenewed}, when it was last looked at. */
    private double renewed;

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
        guides = new Guide[particles.length];
        curved = target.prior.curved().length;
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
        Guide ofFirstHalf = fit(0, count / 2);
        Arrays.fill(guides, 0, count / 2, fit(count / 2, count));
        Arrays.fill(guides, count / 2, count, ofFirstHalf);

        boolean independent = misfit() < TOLERATED_MISFIT;
        boolean done = false;
        while (independent && !done) {
            independent = draw(Guide.Draw.ALL, moved) >= GOOD_ACCEPTANCE;
            done = isDone();
        }
        // It may have been only the ridge that the guides missed.
        independent = curved > 0;
        for (int divisions = 0; !done; done = isDone()) {
            leap();
            independent = independent && draw(Guide.Draw.REST, moved) >= GOOD_ACCEPTANCE;
            if (!independent) {
                int[] all = IntStream.range(0, count).toArray();
                addGradients(all);
                divisions = divisions > 0 ? divisions : tuneDivisions();
                Trajectories.End[] ends = trajectories(all, divisions);
                for (int i = 0; i < count; i++) {
                    tryMove(i, ends[i].position(), ends[i].logRatio(), moved);
                }
            }
        }
        return new Outcome(
                target.evaluations / count,
                (double) acceptances / Math.max(1, proposals),
                Math.min((double) moved.cardinality() / count, renewed),
                Weights.logMeanIfEven(logImportance.build().toArray()));
    }

    private Guide fit(int from, int to) {
        int unknowns = positions[0].free().length + ConditionalGaussian.termCount(curved);
        int[] chosen = spread(Math.min(to - from, POINTS_PER_DIMENSION * unknowns + TRIAL_PARTICLES), from, to);
        addGradients(chosen);
        List<Position> known = Arrays.stream(chosen)
                .mapToObj(i -> positions[i])
                .filter(Position::hasGradient)
                .toList();
        return new Guide(
                new ConditionalGaussian(known, target.prior),
                curved == 0 ? null : new Ridge(Arrays.copyOfRange(positions, from, to), target.prior, random));
    }

    /** It costs no pass over the data, since the particles carry their densities. */
    private double misfit() {
        double[] misses = new double[positions.length];
        Arrays.setAll(misses, i -> guides[i].miss(positions[i]));
        return Math.sqrt(StatUtils.variance(misses));
    }

    private void leap() {
        BitSet leapt = new BitSet();
        for (int sweep = 0;
                curved > 0 && sweep < MAX_LEAPS && leapt.cardinality() < SHARE_TO_MOVE * positions.length;
                sweep++) {
            draw(Guide.Draw.CURVED, leapt);
        }
    }

    /** One sweep. Returns its acceptance. */
    private double draw(Guide.Draw which, BitSet accepted) {
        NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        double[][] proposed = new double[positions.length][];
        Arrays.setAll(proposed, i -> guides[i].propose(which, positions[i], random, gaussian));
        Position[] candidates = target.values(proposed);
        long before = acceptances;
        for (int i = 0; i < positions.length; i++) {
            double logWeight = candidates[i].logDensity() - guides[i].logDensity(candidates[i]);
            if (which == Guide.Draw.ALL) {
                logImportance.add(logWeight);
            }
            tryMove(
                    i,
                    candidates[i],
                    logWeight - positions[i].logDensity() + guides[i].logDensity(positions[i]),
                    accepted);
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
                Arrays.stream(which)
                        .mapToObj(i -> guides[i].gaussian.through(positions[i].free()))
                        .toArray(ConditionalGaussian.Slice[]::new),
                Math.min(divisions, MAX_STEPS),
                DURATION / divisions,
                random);
    }

    private void tryMove(int index, Position candidate, double logRatio, BitSet accepted) {
        proposals++;
        if (Math.log(random.nextDouble()) < logRatio) {
            positions[index] = candidate;
            accepted.set(index);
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
        boolean exhausted = Math.max(target.evaluations, (double) proposals) >= (double) MAX_PASSES * positions.length;
        if (!exhausted && moved.cardinality() < SHARE_TO_MOVE * positions.length) {
            return false;
        }
        Mixing mixing = Mixing.between(starts, positions);
        renewed = mixing.shareRenewed();
        if (exhausted) {
            return true;
        }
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

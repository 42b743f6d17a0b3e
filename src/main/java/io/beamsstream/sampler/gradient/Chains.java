package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.smc.BridgeSampling;
import io.beamsstream.sampler.smc.Particle;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.stat.StatUtils;

/** The particles of a {@link HamiltonianMove}, and the steps that they take together. */
final class Chains {
    /** More than this many for each dimension improve the Gaussian too little to pay for their gradients. */
    private static final int POINTS_PER_DIMENSION = 8;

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

    /** What one half of the particles has shown of the target, for the other half. */
    private record Guide(Ridge ridge, ConditionalGaussian gaussian) {}

    final Position[] positions;
    long proposals;
    long acceptances;

    private final FreeTarget target;
    private final Split split;
    private final double[][] roughRidge;
    private final UniformRandomProvider random;
    private final NormalizedGaussianSampler normal;
    private final Guide[] guides;
    private final BitSet leapt = new BitSet();
    private final BitSet moved = new BitSet();
    private int divisions;

    Chains(FreeTarget target, Split split, double[][] roughRidge, Particle[] particles, UniformRandomProvider random) {
        this.target = target;
        this.split = split;
        this.roughRidge = roughRidge;
        this.random = random;
        normal = ZigguratSampler.NormalizedGaussian.of(random);
        positions = new Position[particles.length];
        for (int i = 0; i < particles.length; i++) {
            positions[i] = isCopy(particles, i) ? positions[i - 1] : target.positionOf(particles[i]);
        }
        guides = new Guide[particles.length];
    }

    void fitGuides() {
        int count = positions.length;
        Guide ofFirstHalf = fit(0, count / 2);
        Arrays.fill(guides, 0, count / 2, fit(count / 2, count));
        Arrays.fill(guides, count / 2, count, ofFirstHalf);
        divisions = 0;
        leapt.clear();
        moved.clear();
    }

    /** By a trajectory, since the guides were fitted. */
    double shareMoved() {
        return (double) moved.cardinality() / positions.length;
    }

    /** At least once, and until this share of the particles has leapt since the guides were fitted. Each keeps its residuals. */
    void leap(double share) {
        for (int sweep = 0;
                split.hasCurved()
                        && sweep < MAX_LEAPS
                        && (sweep == 0 || leapt.cardinality() < share * positions.length);
                sweep++) {
            double[][] proposed = new double[positions.length][];
            Arrays.setAll(
                    proposed,
                    i -> guides[i]
                            .gaussian
                            .through(guides[i].ridge.draw(random, normal))
                            .pointAt(guides[i].gaussian.residualOf(positions[i].free())));
            Position[] candidates = target.values(proposed);
            for (int i = 0; i < positions.length; i++) {
                tryMove(i, candidates[i], overRidge(i, candidates[i]) - overRidge(i, positions[i]), leapt);
            }
        }
    }

    void followTrajectories() {
        int[] all = IntStream.range(0, positions.length).toArray();
        addGradients(all);
        divisions = divisions > 0 ? divisions : tuneDivisions();
        Trajectories.End[] ends = trajectories(all, divisions);
        for (int i = 0; i < positions.length; i++) {
            tryMove(i, ends[i].position(), ends[i].logRatio(), moved);
        }
    }

    /** By a bridge from independent draws of the guides. */
    OptionalDouble measureEvidence() {
        double[][] drawn = new double[positions.length][];
        Arrays.setAll(
                drawn,
                i -> guides[i]
                        .gaussian
                        .through(guides[i].ridge.draw(random, normal))
                        .unwhiten(normal.samples(split.rest.length).toArray()));
        return BridgeSampling.logEvidence(overGuides(positions), overGuides(target.values(drawn)));
    }

    private double overRidge(int index, Position position) {
        return position.logDensity() - guides[index].ridge.logDensity(position.free());
    }

    private double[] overGuides(Position[] points) {
        double[] logRatios = new double[points.length];
        Arrays.setAll(
                logRatios,
                i -> overRidge(i, points[i])
                        - guides[i].gaussian.shape.logDensity(guides[i].gaussian.residualOf(points[i].free())));
        return logRatios;
    }

    private Guide fit(int from, int to) {
        int[] chosen = spread(
                Math.min(to - from, POINTS_PER_DIMENSION * positions[0].free().length + TRIAL_PARTICLES), from, to);
        addGradients(chosen);
        List<Position> known = Arrays.stream(chosen)
                .mapToObj(i -> positions[i])
                .filter(Position::hasGradient)
                .toList();
        double[][] cloud = Stream.concat(
                        Arrays.stream(positions, from, to).map(each -> split.curvedOf(each.free())),
                        Arrays.stream(roughRidge))
                .toArray(double[][]::new);
        return new Guide(new Ridge(cloud, split, random), ConditionalGaussian.fit(known, split));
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

package io.beamsstream.sampler.gradient;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Split Hamiltonian dynamics (Shahbaba et al. 2014), many particles in step. The part of the target that is a fitted Gaussian
 * is integrated exactly, as a rotation, and only the rest takes leapfrog kicks. So the nearer the target is to that Gaussian,
 * the fewer steps reach an independent point, whatever the dimension.
 */
final class Trajectories {
    /** Where a trajectory ended, and the log of its Metropolis ratio. */
    record End(Position position, double logRatio) {}

    /** Each trajectory's step is drawn within this factor, so that stiff regions get short ones and no period is hit. */
    private static final double JITTER = 1.25;

    private Trajectories() {}

    /** The starts must have gradients. Each has a Gaussian of its own, and keeps its curved coordinates. */
    static End[] run(
            FreeTarget target,
            Position[] starts,
            ConditionalGaussian.Slice[] shapes,
            int steps,
            double step,
            UniformRandomProvider random) {
        NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        int count = starts.length;
        Position[] now = starts.clone();
        double[][] white = new double[count][];
        double[][] momentum = new double[count][];
        double[] angle = new double[count];
        double[] logStart = new double[count];
        for (int i = 0; i < count; i++) {
            white[i] = shapes[i].whiten(starts[i].free());
            momentum[i] = gaussian.samples(white[i].length).toArray();
            angle[i] = step * Math.pow(JITTER, random.nextDouble(-1, 1));
            logStart[i] = starts[i].logDensity() - Vectors.dot(momentum[i], momentum[i]) / 2;
            kick(momentum[i], white[i], shapes[i], starts[i], angle[i] / 2);
        }
        for (int taken = 1; taken <= steps; taken++) {
            int[] alive =
                    IntStream.range(0, count).filter(i -> now[i].isPossible()).toArray();
            double[][] next = new double[alive.length][];
            for (int k = 0; k < alive.length; k++) {
                int i = alive[k];
                rotate(white[i], momentum[i], angle[i]);
                next[k] = shapes[i].unwhiten(white[i]);
            }
            Position[] reached = target.gradients(next);
            for (int k = 0; k < alive.length; k++) {
                int i = alive[k];
                now[i] = reached[k];
                kick(momentum[i], white[i], shapes[i], now[i], taken == steps ? angle[i] / 2 : angle[i]);
            }
        }
        End[] ends = new End[count];
        Arrays.setAll(
                ends,
                i -> new End(now[i], now[i].logDensity() - Vectors.dot(momentum[i], momentum[i]) / 2 - logStart[i]));
        return ends;
    }

    /** By the force that the Gaussian does not account for. */
    private static void kick(
            double[] momentum, double[] white, ConditionalGaussian.Slice shape, Position position, double time) {
        if (position.hasGradient()) {
            double[] force = shape.whitenGradient(position.gradient());
            for (int j = 0; j < momentum.length; j++) {
                momentum[j] += time * (force[j] + white[j]);
            }
        }
    }

    private static void rotate(double[] white, double[] momentum, double angle) {
        double cosine = Math.cos(angle);
        double sine = Math.sin(angle);
        for (int j = 0; j < white.length; j++) {
            double before = white[j];
            white[j] = cosine * before + sine * momentum[j];
            momentum[j] = cosine * momentum[j] - sine * before;
        }
    }
}

package io.beamsstream.sampler.gradient;

import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.smc.Particle;
import io.beamsstream.sampler.smc.TemperedPosterior;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A tempered posterior as a density over free coordinates. It counts the work that it does. */
final class FreeTarget {
    /** A gradient costs about as much as this many plain passes. */
    private static final double GRADIENT_COST = 2;

    private static final double[] NO_GRADIENT = new double[0];

    private final TemperedPosterior target;
    final SmoothPrior prior;
    private final Bounds bounds;

    /** Points evaluated, in units of the plain likelihood. */
    double evaluations;

    FreeTarget(TemperedPosterior target) {
        this.target = target;
        prior = (SmoothPrior) target.prior();
        bounds = prior.bounds();
    }

    Position positionOf(Particle particle) {
        return position(bounds.toFree(particle.point()), particle, NO_GRADIENT);
    }

    Position[] values(double[][] free) {
        return evaluate(free, false);
    }

    Position[] gradients(double[][] free) {
        return evaluate(free, true);
    }

    private Position[] evaluate(double[][] free, boolean withGradients) {
        Position[] positions = new Position[free.length];
        Particle[] placed = new Particle[free.length];
        for (int i = 0; i < free.length; i++) {
            placed[i] = target.place(bounds.toBox(free[i]));
            positions[i] = new Position(free[i], placed[i], Double.NEGATIVE_INFINITY, NO_GRADIENT);
        }
        int[] inside = IntStream.range(0, free.length)
                .filter(i -> placed[i].isInPrior())
                .toArray();
        double[][] points =
                Arrays.stream(inside).mapToObj(i -> placed[i].point()).toArray(double[][]::new);
        double[][] gradients =
                withGradients ? Arrays.stream(points).map(prior::gradient).toArray(double[][]::new) : null;
        LogLikelihood change = target.change();
        double[] logHeld = target.held().at(points, 1, gradients);
        double[] logChange = change == null ? new double[points.length] : change.at(points, target.power(), gradients);
        evaluations += points.length * (withGradients ? GRADIENT_COST : 1);
        for (int k = 0; k < inside.length; k++) {
            double[] gradient = gradients == null ? NO_GRADIENT : gradients[k];
            if (gradients != null) {
                bounds.gradientToFree(points[k], gradient);
            }
            Particle particle = new Particle(points[k], placed[inside[k]].logPrior(), logHeld[k], logChange[k]);
            Position position = position(free[inside[k]], particle, gradient);
            // A trajectory that has run away can overflow. It is then rejected, as one that left the prior is.
            if (Double.isFinite(position.logDensity() + Vectors.dot(gradient, gradient))) {
                positions[inside[k]] = position;
            }
        }
        return positions;
    }

    private Position position(double[] free, Particle particle, double[] gradient) {
        return new Position(
                free, particle, target.logDensity(particle) + bounds.logJacobian(particle.point()), gradient);
    }
}

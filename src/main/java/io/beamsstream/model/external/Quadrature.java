package io.beamsstream.model.external;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/** Gauss-Legendre integration with fixed nodes, so that an integral is as smooth in its parameters as its integrand. */
final class Quadrature {
    private final double[] nodes;
    private final double[] weights;

    Quadrature(int points) {
        GaussIntegrator rule = new GaussIntegratorFactory().legendre(points, 0, 1);
        nodes = IntStream.range(0, points).mapToDouble(rule::getPoint).toArray();
        weights = IntStream.range(0, points).mapToDouble(rule::getWeight).toArray();
    }

    double integrate(DoubleUnaryOperator function, double from, double to) {
        double sum = 0;
        for (int i = 0; i < nodes.length; i++) {
            sum += weights[i] * function.applyAsDouble(from + nodes[i] * (to - from));
        }
        return sum * (to - from);
    }
}

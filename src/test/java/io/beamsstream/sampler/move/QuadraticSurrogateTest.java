package io.beamsstream.sampler.move;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class QuadraticSurrogateTest {
    private static final double[][] CLOUD = cloud(400, 3, new Random(1));

    @Property(seed = "21", tries = 50)
    void aGaussianIsFoundExactlyFromPointsOfAnother(
            @ForAll @IntRange(min = 1, max = 11) int dimension, @ForAll long seed) {
        Random random = new Random(seed);
        Ellipsoid truth = Ellipsoid.around(cloud(3 * dimension + 2, dimension, random));

        QuadraticSurrogate found = fit(cloud(400, dimension, random), point -> -5e5 - truth.distanceSquared(point) / 2);

        assertThat(found.misfit()).isLessThan(1e-3);
        assertThat(found.shape().logVolume()).isCloseTo(truth.logVolume(), within(1e-6));
        assertThat(truth.distanceTo(found.shape())).isLessThan(1e-6);
    }

    @Test
    void itStandsOnlyForACloudThatItResembles() {
        Ellipsoid shape = Ellipsoid.around(CLOUD);

        assertThat(fit(CLOUD, point -> -squares(point) / 2).canStandFor(shape)).isTrue();
        assertThat(fit(CLOUD, point -> -squares(point) / 2 + 3 * point[0]).canStandFor(shape))
                .as("on its flank")
                .isFalse();
        assertThat(fit(CLOUD, point -> -squares(point) / 20).canStandFor(shape))
                .as("far narrower")
                .isFalse();
        assertThat(fit(CLOUD, point -> -squares(point) / 2 + Math.sin(4 * point[0]))
                        .canStandFor(shape))
                .as("not quadratic")
                .isFalse();
    }

    @Test
    void thereIsNoneWithoutAPeakOrWithoutEnoughDistinctPoints() {
        double[][] copies = new double[400][];
        Arrays.setAll(copies, i -> CLOUD[i / 32]);

        assertThat(fit(CLOUD, point -> point[0] * point[1])).isNull();
        assertThat(fit(copies, point -> -squares(point) / 2)).isNull();
    }

    private static QuadraticSurrogate fit(double[][] points, ToDoubleFunction<double[]> logDensity) {
        return QuadraticSurrogate.fit(
                points, Arrays.stream(points).mapToDouble(logDensity).toArray(), Ellipsoid.around(points));
    }

    private static double[][] cloud(int count, int dimension, Random random) {
        double[][] points = new double[count][dimension];
        Arrays.stream(points).forEach(point -> Arrays.setAll(point, unused -> random.nextGaussian()));
        return points;
    }

    private static double squares(double[] point) {
        return Arrays.stream(point).map(x -> x * x).sum();
    }
}

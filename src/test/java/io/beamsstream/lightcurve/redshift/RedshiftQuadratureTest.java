package io.beamsstream.lightcurve.redshift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.numbers.gamma.InverseErf;
import org.junit.jupiter.api.Test;

class RedshiftQuadratureTest {
    private static final DistanceCurve DISTANCES = Cosmology.FIDUCIAL.distances();
    private static final double STEP = 0.002;

    @Property(seed = "51", tries = 50)
    void theQuantilesOfAGaussianGiveThatGaussianBack(
            @ForAll @DoubleRange(min = 0.3, max = 1.5) double z,
            @ForAll @IntRange(min = 4, max = 101) int count,
            @ForAll @DoubleRange(min = -5, max = 5) double deviate) {
        List<Double> quantiles = IntStream.range(0, count)
                .mapToObj(i -> i == 0
                        ? 0
                        : i == count - 1 ? 3 : z + 0.04 * Math.sqrt(2) * InverseErf.value(2.0 * i / (count - 1) - 1))
                .toList();

        HostRedshift host = HostRedshift.of(z, Double.NaN, quantiles);

        assertThat(host.error()).isCloseTo(0.04, within(1e-9));
        assertThat(host.logDensity(z + 0.04 * deviate))
                .isCloseTo(HostRedshift.of(z, 0.04, List.of()).logDensity(z + 0.04 * deviate), within(1e-6));
    }

    /** The nodes were placed for a fiducial universe. They must serve for one whose supernovae are brighter or fainter too. */
    @Property(seed = "52", tries = 60)
    void aFewNodesGiveTheIntegralOverRedshift(
            @ForAll @DoubleRange(min = 0.2, max = 0.9) double z,
            @ForAll @DoubleRange(min = -2, max = 2) double hostMiss,
            @ForAll @DoubleRange(min = 0.01, max = 0.08) double curveError)
            throws InvalidDetectionException {
        HostRedshift host = HostRedshift.of(z + 0.04 * hostMiss, 0.04, List.of());
        DoubleUnaryOperator evidence = at -> -Math.pow((at - z) / curveError, 2) / 2;
        List<RedshiftFit.Node> nodes = quadrature(z, evidence, host).toFit().nodes();

        // The weights have an arbitrary unit, so only a ratio of two integrals can be compared.
        double[] exact = new double[2];
        double[] summed = new double[2];
        for (int i = 0; i < 2; i++) {
            double offset = 0.05 * (2 * i - 1);
            DoubleUnaryOperator logPopulation =
                    at -> -Math.pow((DISTANCES.modulus(z, z) - DISTANCES.modulus(at, at) + offset) / 0.16, 2) / 2;
            exact[i] = DoubleStream.iterate(0.01, at -> at < 1.5, at -> at + 1e-4)
                    .map(at -> Math.exp(
                            evidence.applyAsDouble(at) + host.logDensity(at) + logPopulation.applyAsDouble(at)))
                    .sum();
            summed[i] = nodes.stream()
                    .filter(RedshiftFit.Node::ia)
                    .mapToDouble(node -> Math.exp(node.logWeight() + logPopulation.applyAsDouble(node.z())))
                    .sum();
        }

        assertThat(Math.log(summed[1] / summed[0])).isCloseTo(Math.log(exact[1] / exact[0]), within(0.01));
    }

    @Test
    void aCurveWithTwoLikelyRedshiftsKeepsBothAndHasAnErrorThatSpansThem() throws InvalidDetectionException {
        DoubleUnaryOperator evidence =
                at -> -Math.min(Math.pow((at - 0.5) / 0.01, 2), Math.pow((at - 0.62) / 0.01, 2)) / 2;

        RedshiftQuadrature quadrature = quadrature(0.56, evidence, HostRedshift.of(0.56, 0.08, List.of()));

        for (boolean ia : List.of(true, false)) {
            assertThat(quadrature.toFit().nodes().stream()
                            .filter(node -> node.ia() == ia)
                            .map(RedshiftFit.Node::z))
                    .anyMatch(z -> Math.abs(z - 0.5) < 0.02)
                    .anyMatch(z -> Math.abs(z - 0.62) < 0.02)
                    .noneMatch(z -> Math.abs(z - 0.56) < 0.02);
        }
        assertThat(Math.abs(quadrature.estimate().z() - 0.56)).isCloseTo(0.06, within(0.01));
        assertThat(quadrature.estimate().error()).isGreaterThan(0.06);
    }

    /** Of a standard Ia at this redshift. */
    private static RedshiftQuadrature quadrature(double z, DoubleUnaryOperator logEvidence, HostRedshift host) {
        double[] values = {DISTANCES.modulus(z, z) + SaltFit.ABSOLUTE_MAGNITUDE, 0, 0, 1e-3, 0, 0, 0.1, 0, 5e-4};
        List<FitAtRedshift> fits = IntStream.range(0, 450)
                .mapToObj(i -> new FitAtRedshift(logEvidence.applyAsDouble(Math.expm1(i * STEP)), values))
                .toList();
        return new RedshiftQuadrature(new RedshiftScan(0, STEP, fits), host);
    }
}

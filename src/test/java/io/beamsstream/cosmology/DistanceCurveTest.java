package io.beamsstream.cosmology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Scale;
import org.hipparchus.analysis.integration.IterativeLegendreGaussIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DistanceCurveTest {
    private static final double[] REDSHIFTS = {0.0101, 0.03, 0.1, 0.3, 0.5, 0.8, 1.2, 1.7, 2.3, 2.9, 3};

    @Property(seed = "1", tries = 3000)
    void curvedModelsMatchQuadratureOverTheWholePrior(
            @ForAll @DoubleRange(min = 0, max = 1) @Scale(5) double omegaM,
            @ForAll @DoubleRange(min = 0, max = 2) @Scale(5) double omegaLambda,
            @ForAll @DoubleRange(min = 20, max = 100) double h0) {
        Cosmology cosmology = new Cosmology(omegaM, omegaLambda, -1, 0, h0);
        Assume.that(cosmology.isPhysical());
        assertMatchesQuadrature(cosmology);
    }

    @Property(seed = "2", tries = 2000)
    void darkEnergyModelsMatchQuadratureOverTheWholePrior(
            @ForAll @DoubleRange(min = 0, max = 1) @Scale(5) double omegaM,
            @ForAll @DoubleRange(min = -3, max = 0) @Scale(4) double w0,
            @ForAll @DoubleRange(min = -5, max = 5) @Scale(4) double wa) {
        Cosmology cosmology = new Cosmology(omegaM, 1 - omegaM, w0, wa, 70);
        assertThat(cosmology.isPhysical()).isTrue();
        assertMatchesQuadrature(cosmology);
    }

    @Test
    void einsteinDeSitterMatchesItsClosedForm() {
        double megaparsecs = 2 * 299_792.458 / 70 * (1 - 1 / Math.sqrt(2)) * 2.001;
        assertThat(new Cosmology(1, 0, -1, 0, 70).distances().modulus(1, 1.001))
                .isCloseTo(5 * Math.log10(megaparsecs) + 25, within(1e-5));
    }

    @Test
    void distancesAreContinuousThroughZeroCurvature() {
        DistanceCurve flat = new Cosmology(0.3, 0.7, -1, 0, 70).distances();
        for (double curvature : new double[] {1e-16, 1e-13, 1e-10, 1e-7, 1e-5}) {
            for (double z : REDSHIFTS) {
                double open = new Cosmology(0.3, 0.7 - curvature, -1, 0, 70)
                        .distances()
                        .modulus(z, z);
                double closed = new Cosmology(0.3, 0.7 + curvature, -1, 0, 70)
                        .distances()
                        .modulus(z, z);
                assertThat(open).isCloseTo(flat.modulus(z, z), within(curvature + 1e-12));
                assertThat(closed).isCloseTo(flat.modulus(z, z), within(curvature + 1e-12));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0.3, 0.7, true",
        "0.3, 1.5, true",
        "1, 2, true",
        "0.1, 1.5, false", // bounces
        "0, 1.1, false",
        "0.3, 1.7, false" // expands throughout, but passes its antipode
    })
    void bouncesAndAntipodesAreUnphysical(double omegaM, double omegaLambda, boolean physical) {
        assertThat(new Cosmology(omegaM, omegaLambda, -1, 0, 70).isPhysical()).isEqualTo(physical);
    }

    private static void assertMatchesQuadrature(Cosmology cosmology) {
        DistanceCurve curve = cosmology.distances();
        for (double z : REDSHIFTS) {
            assertThat(curve.modulus(z, z)).as("z = " + z).isCloseTo(byQuadrature(cosmology, z), within(1e-4));
        }
    }

    private static double byQuadrature(Cosmology c, double z) {
        double omegaK = 1 - c.omegaM() - c.omegaLambda();
        double chi = new IterativeLegendreGaussIntegrator(8, 1e-11, 1e-13)
                .integrate(
                        1_000_000,
                        x -> 1
                                / Math.sqrt(c.omegaM() * x * x * x
                                        + omegaK * x * x
                                        + c.omegaLambda()
                                                * Math.pow(x, 3 * (1 + c.w0() + c.wa()))
                                                * Math.exp(-3 * c.wa() * (1 - 1 / x))),
                        1,
                        1 + z);
        double root = Math.sqrt(Math.abs(omegaK));
        double transverse = root < 1e-7 ? chi : (omegaK > 0 ? Math.sinh(root * chi) : Math.sin(root * chi)) / root;
        return 5 * Math.log10((1 + z) * transverse * 299_792.458 / c.h0()) + 25;
    }
}

package io.beamsstream.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BeamsModelTest {
    @Test
    void thePriorIsNormalisedOverThePhysicalModels() {
        BeamsModel model = model(CosmologyForm.LCDM, ContaminantForm.NONE, 1, Map.of("h0", ParameterPrior.fixed(70)));
        int steps = 200;
        double integral = 0;
        for (int i = 0; i < steps; i++) {
            for (int j = 0; j < steps; j++) {
                integral += Math.exp(model.logDensity(new double[] {(i + 0.5) / steps, 2 * (j + 0.5) / steps}))
                        * 2
                        / steps
                        / steps;
            }
        }
        assertThat(integral).isCloseTo(1, within(0.02));
        assertThat(model.logDensity(new double[] {0.1, 1.5})).isEqualTo(Double.NEGATIVE_INFINITY);
    }

    @Test
    void populationsAreOrderedAndTheirSharesAddUpToOne() {
        BeamsModel model = model(CosmologyForm.FLAT_LCDM, ContaminantForm.LINEAR, 3, Map.of());
        assertThat(model.names()).endsWith("share_3", "sigma_non_ia_3", "a0_3", "a1_3");
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
        for (int i = 0; i < 200; i++) {
            Hypothesis draw = model.at(model.draw(random));
            assertThat(new double[] {draw.offset(0, 0.3), draw.offset(1, 0.3), draw.offset(2, 0.3)})
                    .isSorted();
            assertThat(draw.share(0)).isPositive().isCloseTo(1 - draw.share(1) - draw.share(2), within(1e-12));
        }
    }

    @Test
    void unlinkedContaminantsSayNothingAboutCosmology() {
        BeamsModel model = model(CosmologyForm.FLAT_LCDM, ContaminantForm.UNLINKED, 1, Map.of());
        Supernova nonIa = Supernova.of(0.5, 0.5, 43, 0.01, 0);

        assertThat(model.at(new double[] {0.1, 60, 0, 0, 1, 1, 0, 0}).logLikelihood(nonIa))
                .isEqualTo(model.at(new double[] {0.9, 80, 0, 0, 1, 1, 0, 0}).logLikelihood(nonIa));
    }

    @Test
    void impossiblePriorsAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model(
                        CosmologyForm.FLAT_LCDM, ContaminantForm.NONE, 1, Map.of("h0", ParameterPrior.uniform(-5, 80))))
                .withMessageContaining("h0");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> model(
                        CosmologyForm.LCDM,
                        ContaminantForm.NONE,
                        1,
                        Map.of("omega_m", ParameterPrior.fixed(0), "omega_lambda", ParameterPrior.fixed(2))))
                .withMessageContaining("physical");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "0.3",
                "uniform(1)",
                "uniform(2,1)",
                "gaussian(0,0)",
                "fixed(NaN)",
                "log-uniform(0,1)",
                "cauchy(0,1)"
            })
    void malformedPriorsAreRefused(String text) {
        assertThatIllegalArgumentException().isThrownBy(() -> ParameterPrior.parse(text));
    }

    private static BeamsModel model(
            CosmologyForm cosmology, ContaminantForm contaminant, int populations, Map<String, ParameterPrior> priors) {
        return new BeamsModel(new ModelSpec(cosmology, contaminant, populations, true, priors));
    }
}

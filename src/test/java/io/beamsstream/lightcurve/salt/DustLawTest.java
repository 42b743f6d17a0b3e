package io.beamsstream.lightcurve.salt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DustLawTest {
    @ParameterizedTest
    @EnumSource(DustLaw.class)
    void eachLawHasItsRvAndAMagnitudeBetweenBAndV(DustLaw law) {
        assertThat(law.extinction(5450)).isCloseTo(3.1, within(0.06));
        assertThat(law.extinction(4400) - law.extinction(5450)).isCloseTo(1, within(0.06));
        for (double wavelength = 2800; wavelength < 12_000; wavelength += 100) {
            assertThat(law.extinction(wavelength + 100)).isPositive().isLessThan(law.extinction(wavelength));
        }
    }

    @Test
    void snanasPolynomialIsWithinTwoPercentOfTheCurveThatItStoodFor() {
        for (double wavelength = 3500; wavelength < 9000; wavelength += 100) {
            assertThat(DustLaw.SNANA_POLYNOMIAL.extinction(wavelength))
                    .isCloseTo(DustLaw.FITZPATRICK99.extinction(wavelength), withinPercentage(2));
        }
    }
}

package io.beamsstream.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeparturesTest {
    @ParameterizedTest
    @ValueSource(doubles = {-3, -0.7, 0, 1})
    void stretchTakesItsSkewnessAndKeepsItsMeanAndSpread(double skew) {
        Departures departures = new Departures(skew, 0, null, 1, false);

        assertThat(moment(departures::stretch, 1)).isCloseTo(0, within(1e-9));
        assertThat(moment(departures::stretch, 2)).isCloseTo(1, within(1e-9));
        assertThat(moment(departures::stretch, 3)).isCloseTo(skew, within(1e-9));
    }

    @Test
    void theDustLawTakesItsScatterAndKeepsItsMeanAndSign() {
        Departures departures = new Departures(0, 1.2, null, 1, false);

        assertThat(moment(deviate -> departures.dustLaw(3.5, deviate), 1)).isCloseTo(3.5, within(1e-9));
        assertThat(moment(deviate -> departures.dustLaw(3.5, deviate) - 3.5, 2)).isCloseTo(1.44, within(1e-9));
        assertThat(departures.dustLaw(3.5, -8)).isPositive();
        assertThat(Departures.NONE.dustLaw(3.5, 2)).isEqualTo(3.5);
    }

    /** Of a function of a standard normal deviate, by trapezia. */
    private static double moment(DoubleUnaryOperator function, int power) {
        double sum = 0;
        for (double x = -12; x < 12; x += 0.125) {
            sum += Math.pow(function.applyAsDouble(x), power) * Math.exp(-x * x / 2);
        }
        return sum * 0.125 / Math.sqrt(2 * Math.PI);
    }
}

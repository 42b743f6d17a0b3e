package io.beamsstream.lightcurve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.testing.AnyModel;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class Salt3FluxesTest {
    /** Halfway between the grid's nodes, where interpolation is at its worst. */
    @Test
    void noiselessFluxesGiveTheirParametersBack() throws FitFailure {
        Salt3Fitter fitter = AnyModel.fitter();
        Salt3Fluxes fluxes = new Salt3Fluxes(fitter);
        for (double z = 0.015; z < 1.1; z += 0.12) {
            Salt3Fluxes.Source source = fluxes.source(z, 0.055, 61_000, 1e-4, -0.7, 0.1);
            List<Epoch> epochs = new ArrayList<>();
            for (String band : List.of("lsst_g", "lsst_r", "lsst_i", "lsst_z", "lsst_y")) {
                for (double mjd = 60_950; mjd < 61_100; mjd += 4) {
                    epochs.add(new Epoch(mjd, band, source.flux(band, mjd), 1e-11, 0));
                }
            }
            LightCurveFit fit = fitter.fit(new LightCurve(z, 0.055, epochs));

            assertThat(fit.salt().mB()).isCloseTo(20.635, within(0.001));
            assertThat(fit.salt().x1()).isCloseTo(-0.7, within(0.005));
            assertThat(fit.salt().c()).isCloseTo(0.1, within(0.001));
            assertThat(fit.peakMjd()).isCloseTo(61_000, within(0.02));
        }
    }
}

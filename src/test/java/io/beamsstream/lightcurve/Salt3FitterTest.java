package io.beamsstream.lightcurve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.RealCurves;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Salt3FitterTest {
    @Test
    void straysInOtherSeasonsChangeNothingAndOneInTheCurveIsRejected() throws FitFailure {
        Random random = new Random(1);
        for (RealCurves.Curve real : AnyModel.nearbyCurves()) {
            LightCurveFit clean = AnyModel.fitter().fit(real.toFit());
            double brightest =
                    real.epochs().stream().mapToDouble(Epoch::flux).max().orElseThrow();
            List<Epoch> epochs = new ArrayList<>(real.epochs());
            for (int night = 0; night < 120; night++) {
                double flux = brightest * (night % 40 == 7 ? 20 : 0.02 * random.nextGaussian());
                epochs.add(new Epoch(
                        clean.peakMjd() + 200 + 3 * night,
                        "ps1_" + "griz".charAt(night % 3),
                        flux,
                        0.02 * brightest,
                        27.5));
            }
            Collections.shuffle(epochs, random);
            LightCurveFit seasons = fit(real, epochs);
            epochs.add(new Epoch(clean.peakMjd() + 3, "ps1_r", 5 * brightest, 0.02 * brightest, 27.5));
            LightCurveFit stray = fit(real, epochs);

            assertThat(seasons.salt().mB())
                    .isCloseTo(clean.salt().mB(), within(0.1 * clean.salt().mBErr()));
            assertThat(stray.salt().mB())
                    .isCloseTo(clean.salt().mB(), within(0.1 * clean.salt().mBErr()));
            assertThat(stray.rejected()).isEqualTo(clean.rejected() + 1);
        }
    }

    @Test
    void anyPartOfAnyCurveGivesAFiniteFitOrAReason() {
        Random random = new Random(1);
        int fitted = 0;
        for (RealCurves.Curve real : AnyModel.curves()) {
            for (int trial = 0; trial < 5; trial++) {
                double kept = random.nextDouble();
                double scale = Math.pow(10, random.nextInt(41) - 20);
                List<Epoch> epochs = real.epochs().stream()
                        .filter(epoch -> random.nextDouble() < kept)
                        .map(epoch -> new Epoch(
                                epoch.mjd(), epoch.band(), scale * epoch.flux(), scale * epoch.fluxErr(), epoch.zp()))
                        .toList();
                try {
                    LightCurveFit fit = fit(real, epochs);
                    assertThat(fit.salt().modulus(0.15, 3.1) + fit.salt().mBErr() + fit.peakMjdErr())
                            .isFinite();
                    assertThat(fit.probability()).isBetween(0.0, 1.0);
                    fitted++;
                } catch (FitFailure failure) {
                    assertThat(failure.getMessage()).isNotBlank();
                }
            }
        }
        assertThat(fitted).isGreaterThan(500);
    }

    private static LightCurveFit fit(RealCurves.Curve real, List<Epoch> epochs) throws FitFailure {
        return AnyModel.fitter()
                .fit(new LightCurve(real.toFit().zHel(), real.toFit().mwebv(), epochs));
    }
}

package io.beamsstream.sampler;

import java.util.Arrays;
import org.hipparchus.stat.StatUtils;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * The convergence test of Dunkley et al. 2005 (MNRAS 356, 925). A chain's power spectrum is fitted by P0 / (1 + (j /
 * j*)^α): white noise at large scales, and a random walk below the turnover j*.
 *
 * @param turnover j*, the number of modes that are white
 * @param varianceRatio r = P0 / N, the variance of the chain's mean over that of the posterior
 */
public record SpectralTest(double turnover, double varianceRatio) {
    /** The paper's two thresholds. */
    private static final double MIN_TURNOVER = 20;

    private static final double MAX_VARIANCE_RATIO = 0.01;

    /** As in the paper, a first fit finds the turnover, and a second goes to ten times it. */
    private static final int FIRST_MODES = 1000;

    private static final int MAX_MODES = 10_000;

    /** The log of a periodogram falls short of the log of the spectrum by Euler's constant, on average. */
    private static final double EULER = 0.5772156649;

    /** @param chain one parameter's values, a power of two of them */
    static SpectralTest of(double[] chain) {
        double mean = StatUtils.mean(chain);
        double sd = Math.sqrt(StatUtils.populationVariance(chain, mean));
        if (!(sd > 0)) {
            return new SpectralTest(0, 1);
        }
        double scale = sd * Math.sqrt(chain.length);
        double[] modes =
                Arrays.stream(chain).map(value -> (value - mean) / scale).toArray();
        // In place: mode j has its real and imaginary parts at 2j and 2j + 1.
        new DoubleFFT_1D(chain.length).realForward(modes);
        double[] logPower = new double[Math.min(chain.length / 2 - 1, MAX_MODES)];
        Arrays.setAll(logPower, i -> EULER + 2 * Math.log(Math.hypot(modes[2 * i + 2], modes[2 * i + 3])));
        double turnover = fit(logPower, FIRST_MODES, chain.length).turnover;
        return fit(logPower, (int) Math.max(100, 10 * turnover), chain.length);
    }

    public boolean passed() {
        return turnover > MIN_TURNOVER && varianceRatio < MAX_VARIANCE_RATIO;
    }

    /** Least squares in log power, on a grid of j* and α; P0 then follows in closed form. */
    private static SpectralTest fit(double[] logPower, int wantedModes, int length) {
        int modes = Math.min(wantedModes, logPower.length);
        SpectralTest best = new SpectralTest(0, 1);
        double leastMisfit = Double.POSITIVE_INFINITY;
        double[] plateau = new double[modes];
        for (double slope = 1; slope <= 2.5; slope += 0.25) {
            double alpha = slope;
            double[] powers = new double[modes];
            Arrays.setAll(powers, i -> Math.pow(i + 1, alpha));
            for (double turnover = 0.5; turnover < 4.0 * modes; turnover *= 1.15) {
                double knee = Math.pow(turnover, alpha);
                Arrays.setAll(plateau, i -> logPower[i] + Math.log(1 + powers[i] / knee));
                double misfit = StatUtils.populationVariance(plateau);
                if (misfit < leastMisfit) {
                    leastMisfit = misfit;
                    best = new SpectralTest(turnover, Math.exp(StatUtils.mean(plateau)) / length);
                }
            }
        }
        return best;
    }
}

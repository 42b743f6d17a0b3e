package io.beamsstream.analysis.report;

import io.beamsstream.Internal;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.model.ParameterPrior;
import java.util.List;
import java.util.Map;

/** Samples as the three text files that GetDist reads. */
@Internal
public final class GetDistChain {
    private static final Map<String, String> LABELS = Map.of(
            "omega_m", "\\Omega_m",
            "omega_lambda", "\\Omega_\\Lambda",
            "w0", "w_0",
            "wa", "w_a",
            "h0", "H_0\\,\\mathrm{(nuisance)}",
            "sigma_ia", "\\sigma_{\\rm Ia}",
            "sigma_non_ia", "\\sigma_{\\rm nonIa}",
            "share", "f");

    private GetDistChain() {}

    /** Each file's text, by its extension. */
    public static Map<String, String> files(PosteriorSamples samples) {
        List<String> names = samples.model.names();
        StringBuilder labels = new StringBuilder();
        StringBuilder ranges = new StringBuilder();
        for (int i = 0; i < names.size(); i++) {
            ParameterPrior prior = samples.model.prior(i);
            labels.append(names.get(i) + "\t" + label(names.get(i)) + "\n");
            ranges.append(names.get(i) + "\t" + bound(prior.low()) + "\t" + bound(prior.high()) + "\n");
        }
        return Map.of("txt", rows(samples), "paramnames", labels.toString(), "ranges", ranges.toString());
    }

    /** The weight, minus the log posterior up to a constant, and then the parameters. */
    private static String rows(PosteriorSamples samples) {
        StringBuilder text = new StringBuilder();
        for (int row = 0; row < samples.points.length; row++) {
            double[] point = samples.points[row];
            text.append(samples.weights[row] * samples.points.length)
                    .append(' ')
                    .append(-samples.logLikelihoods[row] - samples.model.logDensity(point));
            for (int i = 0; i < point.length; i++) {
                text.append(' ').append(samples.model.prior(i).value(point[i]));
            }
            text.append('\n');
        }
        return text.toString();
    }

    private static String label(String name) {
        String base = name.replaceFirst("_\\d$", "");
        String label = LABELS.getOrDefault(base, base.replaceFirst("^a(\\d)", "a_$1"));
        return base.equals(name) ? label : label + "^{(" + name.charAt(name.length() - 1) + ")}";
    }

    private static String bound(double value) {
        return Double.isInfinite(value) ? "N" : Double.toString(value);
    }
}

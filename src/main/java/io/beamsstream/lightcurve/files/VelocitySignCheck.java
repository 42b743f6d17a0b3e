package io.beamsstream.lightcurve.files;

import io.beamsstream.Internal;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cosmology.Cosmology;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.hipparchus.stat.descriptive.rank.Median;

/** Looks for surveys whose peculiar velocities would fit the Hubble line clearly better with the other sign. */
@Internal
public final class VelocitySignCheck {
    /** The usual standardisation, and the scatter that it leaves, in mag. */
    private static final double ALPHA = 0.15;

    private static final double BETA = 3.1;
    private static final double SCATTER = 0.12;

    /** What a map of flows misses, in km/s. */
    private static final double UNMAPPED_VELOCITY = 150;

    /** In twice the log likelihood: three standard deviations. */
    private static final double CLEAR = 9;

    private record Residual(double stated, double reversed, double variance) {}

    private final Map<String, List<Residual>> bySurvey = new TreeMap<>();

    public void add(ObjectLightCurve object, SaltFit fit) {
        double beta = object.velocity() / Cosmology.SPEED_OF_LIGHT;
        double reversed = (1 + object.z()) * (1 + beta) / (1 - beta) - 1;
        if (beta != 0 && reversed > 0) {
            double mu = fit.modulus(ALPHA, BETA);
            bySurvey.computeIfAbsent(object.curve().survey(), unused -> new ArrayList<>())
                    .add(new Residual(
                            mu - Cosmology.roughModulus(object.z()),
                            mu - Cosmology.roughModulus(reversed),
                            fit.variance(ALPHA, BETA)
                                    + SCATTER * SCATTER
                                    + Cosmology.redshiftVariance((object.z() + reversed) / 2, 0, UNMAPPED_VELOCITY)));
        }
    }

    public void report(Consumer<String> warnings) {
        bySurvey.forEach((survey, residuals) -> {
            if (misfit(residuals, Residual::stated) - misfit(residuals, Residual::reversed) > CLEAR) {
                warnings.accept("with the other sign of VPEC, "
                        + (survey.isEmpty() ? "the objects" : "those of " + UserText.quote(survey))
                        + " would scatter clearly less about the Hubble line. SNANA changed that sign in October 2020; say"
                        + " which the files have with --vpec-sign old or new");
            }
        });
    }

    /** About their median, under a Student-t of four degrees of freedom, so that no outlier decides. */
    private static double misfit(List<Residual> residuals, ToDoubleFunction<Residual> value) {
        double median =
                new Median().evaluate(residuals.stream().mapToDouble(value).toArray());
        return residuals.stream()
                .mapToDouble(each ->
                        5 * Math.log1p(Math.pow(value.applyAsDouble(each) - median, 2) / each.variance / 4))
                .sum();
    }
}

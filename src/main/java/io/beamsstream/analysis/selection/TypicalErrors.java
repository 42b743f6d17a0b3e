package io.beamsstream.analysis.selection;

import io.beamsstream.catalog.SaltFit;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import org.hipparchus.stat.StatUtils;

/**
 * The mean covariance of the light-curve fits of each subsurvey, by redshift. A brighter supernova has smaller errors, and so
 * more weight, which biases distances. Errors that depend only on subsurvey and redshift cannot.
 */
final class TypicalErrors {
    static final TypicalErrors NONE = new TypicalErrors();

    /** A subsurvey is cut into this many runs of redshift, unless they would be too short for a mean. */
    private static final int MOST_RUNS = 100;

    private static final int SHORTEST_RUN = 25;

    /** A fit whose error in x1 or c is this many times its run's median is a bad one, and must not pass for a typical one. */
    private static final double FAR_WORSE = 3;

    /** @param pIa its weight, since contaminants are fainter than the Ia whose errors matter */
    record Fit(double z, double pIa, SaltFit salt) {}

    /** The means are of variances and covariances, with x0 in units of itself. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Run(double worstX1Err, double worstCErr, double[] means) {
        boolean admits(SaltFit fit) {
            return fit.x1Err() <= worstX1Err && fit.cErr() <= worstCErr;
        }
    }

    /** By the least redshift of each. */
    private final Map<String, NavigableMap<Double, Run>> runs = new HashMap<>();

    private TypicalErrors() {}

    static TypicalErrors of(Map<String, List<Fit>> bySubsurvey) {
        TypicalErrors typical = new TypicalErrors();
        bySubsurvey.forEach((subsurvey, unsorted) -> {
            List<Fit> fits =
                    unsorted.stream().sorted(Comparator.comparingDouble(Fit::z)).toList();
            int count = Math.min(MOST_RUNS, fits.size() / SHORTEST_RUN);
            for (long k = 0; k < count; k++) {
                List<Fit> run = fits.subList((int) (k * fits.size() / count), (int) ((k + 1) * fits.size() / count));
                typical.runs
                        .computeIfAbsent(subsurvey, unused -> new TreeMap<>())
                        .put(k == 0 ? 0 : run.get(0).z, average(run));
            }
        });
        return typical;
    }

    /** The fit itself if its subsurvey has too few to tell, or it is far worse than they are. */
    SaltFit appliedTo(SaltFit fit, String subsurvey, double z) {
        NavigableMap<Double, Run> own = runs.get(subsurvey);
        Run run = own == null ? null : own.floorEntry(z).getValue();
        if (run == null || !run.admits(fit)) {
            return fit;
        }
        double[] m = run.means;
        return new SaltFit(
                fit.x0(),
                fit.x0() * Math.sqrt(m[0]),
                fit.x1(),
                Math.sqrt(m[1]),
                fit.c(),
                Math.sqrt(m[2]),
                m[3],
                fit.x0() * m[4],
                fit.x0() * m[5]);
    }

    private static Run average(List<Fit> fits) {
        Run run = new Run(
                FAR_WORSE * median(fits, SaltFit::x1Err), FAR_WORSE * median(fits, SaltFit::cErr), new double[6]);
        double total = 0;
        for (Fit each : fits) {
            SaltFit fit = each.salt;
            if (run.admits(fit)) {
                // Not quite zero, for a run of contaminants alone.
                double weight = each.pIa + 1e-9;
                double[] own = {
                    Math.pow(fit.x0Err() / fit.x0(), 2),
                    fit.x1Err() * fit.x1Err(),
                    fit.cErr() * fit.cErr(),
                    fit.covX1C(),
                    fit.covX1X0() / fit.x0(),
                    fit.covCX0() / fit.x0()
                };
                total += weight;
                for (int i = 0; i < own.length; i++) {
                    run.means[i] += weight / total * (own[i] - run.means[i]);
                }
            }
        }
        return run;
    }

    private static double median(List<Fit> fits, ToDoubleFunction<SaltFit> error) {
        return StatUtils.percentile(
                fits.stream().map(Fit::salt).mapToDouble(error).toArray(), 50);
    }
}

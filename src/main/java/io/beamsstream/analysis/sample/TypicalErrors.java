package io.beamsstream.analysis.sample;

import io.beamsstream.catalog.SaltFit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;

/**
 * The mean covariance of the light-curve fits of each subsurvey, by redshift. A brighter supernova has smaller errors, and so
 * more weight, which biases distances. Errors that depend only on subsurvey and redshift cannot.
 */
final class TypicalErrors {
    static final TypicalErrors NONE = new TypicalErrors();

    private static final List<ToDoubleFunction<SaltFit>> ERRORS =
            List.of(fit -> fit.x0Err() / fit.x0(), SaltFit::x1Err, SaltFit::cErr);

    /** A subsurvey is cut into this many runs of redshift, unless they would be too short for a mean. */
    private static final int MOST_RUNS = 100;

    private static final int SHORTEST_RUN = 25;

    /** A fit whose error in magnitude, x1 or c is this many times its run's median is a bad one, and must not pass for a typical one. */
    private static final double FAR_WORSE = 3;

    /** New errors revise every object, which is worth it once they differ by this much in the log: a small part of any result's error. */
    private static final double NEGLIGIBLE_CHANGE = 0.03;

    /** A change is averaged over each of this many stretches of a subsurvey's redshifts, because single runs are noisy. */
    private static final int STRETCHES = 3;

    /** @param pIa its weight, since contaminants are fainter than the Ia whose errors matter */
    record Fit(double z, double pIa, SaltFit salt) {}

    /** The means are of variances and covariances, with x0 in units of itself. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Run(double[] worstErrors, double[] means) {
        boolean admits(SaltFit fit) {
            return IntStream.range(0, worstErrors.length)
                    .allMatch(k -> ERRORS.get(k).applyAsDouble(fit) <= worstErrors[k]);
        }
    }

    /** By the least redshift of each. */
    private final Map<String, NavigableMap<Double, Run>> runs = new HashMap<>();

    private TypicalErrors() {}

    static TypicalErrors of(Map<String, List<Fit>> bySubsurvey) {
        TypicalErrors typical = new TypicalErrors();
        bySubsurvey.forEach((subsurvey, unsorted) -> {
            List<Fit> fits = byRedshift(unsorted);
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

    /** Whether these fits would get materially other errors from these means than from those. */
    boolean differsFrom(TypicalErrors other, Map<String, List<Fit>> bySubsurvey) {
        double[] changes = new double[ERRORS.size()];
        double count = 0;
        for (Map.Entry<String, List<Fit>> subsurvey : bySubsurvey.entrySet()) {
            List<Fit> fits = byRedshift(subsurvey.getValue());
            double[][] sums = new double[changes.length][STRETCHES];
            for (int i = 0; i < fits.size(); i++) {
                SaltFit own = appliedTo(fits.get(i).salt, subsurvey.getKey(), fits.get(i).z);
                SaltFit theirs = other.appliedTo(fits.get(i).salt, subsurvey.getKey(), fits.get(i).z);
                for (int k = 0; k < changes.length; k++) {
                    double a = ERRORS.get(k).applyAsDouble(own);
                    double b = ERRORS.get(k).applyAsDouble(theirs);
                    // The log of their ratio, near enough, and finite for an error of zero.
                    sums[k][STRETCHES * i / fits.size()] += a == b ? 0 : 2 * (a - b) / (a + b);
                }
            }
            Arrays.setAll(
                    changes,
                    k -> changes[k] + Arrays.stream(sums[k]).map(Math::abs).sum());
            count += fits.size();
        }
        return StatUtils.max(changes) > NEGLIGIBLE_CHANGE * count;
    }

    private static List<Fit> byRedshift(List<Fit> fits) {
        return fits.stream().sorted(Comparator.comparingDouble(Fit::z)).toList();
    }

    private static Run average(List<Fit> fits) {
        Run run = new Run(
                ERRORS.stream()
                        .mapToDouble(error -> FAR_WORSE * median(fits, error))
                        .toArray(),
                new double[6]);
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

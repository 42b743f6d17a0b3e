package io.beamsstream.lightcurve.redshift;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.RedshiftFit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the few redshifts that stand for a whole scan. The redshift's distribution under a {@link RoughPopulation}
 * is cut into its peaks, and each peak gets its Gaussian quadrature rule.
 */
@Internal
public final class RedshiftQuadrature {
    /** For each unit of redshift: a wrong host lies anywhere below 1.5. */
    private static final double LOG_WRONG_HOST_DENSITY = -Math.log(1.5);

    private static final double ROUGH_WRONG_SHARE = 0.03;

    /** In ln z. A supernova's magnitude fixes its redshift to no better than twice this. */
    private static final double STEP = 0.025;

    /** The host's distribution is sampled too, this finely and this far out, in its deviates. */
    private static final double HOST_STEP = 0.4;

    private static final int HOST_STEPS = 12;

    /** A peak with less of the weight than the first gets one node, and one with less than the second none. */
    private static final double MINOR_SHARE = 0.05;

    private static final double NEGLIGIBLE_SHARE = 0.002;
    private static final int MOST_PEAKS = 5;

    /** Between two peaks the density falls by at least this factor. */
    private static final double VALLEY = 2;

    private final RedshiftScan scan;
    private final HostRedshift host;
    private final double[] redshifts;
    private final double[] logWidths;
    private final List<@Nullable FitAtRedshift> fits = new ArrayList<>();

    /** A redshift, and the root mean square of the true one's distance from it. */
    @Internal
    public record Estimate(double z, double error) {}

    public RedshiftQuadrature(RedshiftScan scan, HostRedshift host) {
        this.scan = scan;
        this.host = host;
        double nearest = scan.nearest();
        double farthest = scan.farthest();
        redshifts = DoubleStream.concat(
                        DoubleStream.iterate(nearest, z -> z < farthest, z -> z * (1 + STEP)),
                        IntStream.rangeClosed(-HOST_STEPS, HOST_STEPS)
                                .mapToDouble(step -> host.redshiftAt(step * HOST_STEP)))
                .filter(z -> z >= nearest && z < farthest)
                .sorted()
                .distinct()
                .toArray();
        logWidths = new double[redshifts.length];
        for (int i = 0; i < redshifts.length; i++) {
            logWidths[i] =
                    Math.log((redshifts[Math.min(i + 1, redshifts.length - 1)] - redshifts[Math.max(i - 1, 0)]) / 2);
            fits.add(scan.at(redshifts[i]));
        }
    }

    /** The log density of a host's photometric redshift at a true one, with a usual share of hosts being wrong. */
    public static double logHostDensity(HostRedshift host, double z) {
        return Math.log(ROUGH_WRONG_SHARE) + LOG_WRONG_HOST_DENSITY + Math.log1p(oddsOfRightHost(host, z));
    }

    public static double oddsOfRightHost(HostRedshift host, double z) {
        return Math.exp(host.logDensity(z) - LOG_WRONG_HOST_DENSITY) * (1 - ROUGH_WRONG_SHARE) / ROUGH_WRONG_SHARE;
    }

    public boolean isEmpty() {
        return fits.stream().filter(Objects::nonNull).count() < 2;
    }

    /** The middle of the likeliest peak, with no use of the supernova's brightness. Other peaks widen its error. */
    public Estimate estimate() {
        double[] logs = logDensities(RoughPopulation.ANY_DISTANCE);
        Masses all = masses(logs);
        double z = peaks(logs, all).get(0).mean();
        return new Estimate(z, all.rmsAbout(z));
    }

    public RedshiftFit toFit() throws InvalidDetectionException {
        double[] logs = logDensities((fit, z) -> host.logDensity(z));
        Masses ifRight = masses(logs);
        double scale = StatUtils.max(logDensities((fit, z) -> logHostDensity(host, z)));
        List<RedshiftFit.Node> nodes = new ArrayList<>();
        addNodes(RoughPopulation.IA, 3, scale, nodes);
        addNodes(RoughPopulation.CONTAMINANT, 2, scale, nodes);
        return RedshiftFit.of(host.z, ifRight.mean(), Math.max(1e-5, ifRight.rmsAbout(ifRight.mean())), nodes);
    }

    private void addNodes(RoughPopulation population, int perPeak, double scale, List<RedshiftFit.Node> nodes) {
        double[] logs = logDensities(population);
        double logUnit = StatUtils.max(MathArrays.ebeAdd(logs, logWidths)) - scale;
        Masses all = masses(logs);
        for (Masses peak : peaks(logs, all)) {
            Masses rule = peak.quadrature(peak.total() < MINOR_SHARE * all.total() ? 1 : perPeak);
            // A rule is exact for the sum over both kinds of host. These make it so for each kind alone.
            double right = massOfHosts(peak, true) / massOfHosts(rule, true);
            double wrong = massOfHosts(peak, false) / massOfHosts(rule, false);
            for (int k = 0; k < rule.masses().length; k++) {
                double z = rule.redshifts()[k];
                FitAtRedshift fit = scan.at(z);
                if (fit != null) {
                    double log = logUnit
                            + Math.log(rule.masses()[k])
                            - population.logDensity(fit, z)
                            - logHostDensity(host, z);
                    nodes.add(new RedshiftFit.Node(
                            population == RoughPopulation.IA,
                            z,
                            storable(log + host.logDensity(z) + Math.log(right)),
                            storable(log + LOG_WRONG_HOST_DENSITY + Math.log(wrong)),
                            fit.salt()));
                }
            }
        }
    }

    private double massOfHosts(Masses masses, boolean right) {
        double sum = Double.MIN_NORMAL;
        for (int i = 0; i < masses.masses().length; i++) {
            double odds = oddsOfRightHost(host, masses.redshifts()[i]);
            sum += masses.masses()[i] * (right ? odds : 1) / (1 + odds);
        }
        return sum;
    }

    private static double storable(double logWeight) {
        return Math.max(RedshiftFit.LEAST_LOG_WEIGHT, Math.min(-RedshiftFit.LEAST_LOG_WEIGHT, logWeight));
    }

    /** The heaviest first. Where the host turns from right to wrong is a border too, or a long tail would draw nodes off its peak. */
    private List<Masses> peaks(double[] logs, Masses all) {
        List<Masses> peaks = new ArrayList<>();
        int start = 0;
        int summit = 0;
        int valley = 0;
        for (int i = 1; i < logs.length; i++) {
            boolean crossesValley = Math.min(logs[i], logs[summit]) > logs[valley] + Math.log(VALLEY);
            if (crossesValley
                    || (oddsOfRightHost(host, redshifts[i]) > 1) != (oddsOfRightHost(host, redshifts[i - 1]) > 1)) {
                int border = crossesValley ? valley : i;
                peaks.add(all.between(start, border));
                start = border;
                summit = i;
            }
            summit = logs[i] > logs[summit] ? i : summit;
            valley = summit == i || logs[i] < logs[valley] ? i : valley;
        }
        peaks.add(all.between(start, logs.length));
        double least = NEGLIGIBLE_SHARE * all.total();
        return peaks.stream()
                .filter(peak -> peak.total() > least)
                .sorted(Comparator.comparingDouble(Masses::total).reversed())
                .limit(MOST_PEAKS)
                .toList();
    }

    private double[] logDensities(RoughPopulation population) {
        return logDensities((fit, z) -> population.logDensity(fit, z) + logHostDensity(host, z));
    }

    /** The curve's evidence times a factor. */
    private double[] logDensities(ToDoubleBiFunction<FitAtRedshift, Double> logFactor) {
        double[] logs = new double[redshifts.length];
        Arrays.setAll(logs, i -> {
            FitAtRedshift fit = fits.get(i);
            return fit == null
                    ? Double.NEGATIVE_INFINITY
                    : fit.logEvidence() + logFactor.applyAsDouble(fit, redshifts[i]);
        });
        return logs;
    }

    /** In units of the greatest. */
    private Masses masses(double[] logDensities) {
        double[] logs = MathArrays.ebeAdd(logDensities, logWidths);
        double greatest = StatUtils.max(logs);
        return new Masses(
                redshifts,
                Arrays.stream(logs).map(log -> Math.exp(log - greatest)).toArray());
    }
}

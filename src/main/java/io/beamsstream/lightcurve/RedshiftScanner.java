package io.beamsstream.lightcurve;

import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.lightcurve.band.Bandpass;
import io.beamsstream.lightcurve.redshift.FitAtRedshift;
import io.beamsstream.lightcurve.redshift.HostRedshift;
import io.beamsstream.lightcurve.redshift.RedshiftQuadrature;
import io.beamsstream.lightcurve.redshift.RedshiftScan;
import io.beamsstream.lightcurve.redshift.RoughPopulation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One light curve's fit over redshift. A coarse and forgiving search finds where the curve might lie. The bands and
 * epochs are then chosen once, so that the likelihoods of a fine scan can be compared.
 */
final class RedshiftScanner {
    /** In nodes of the {@link BandGrid}. A well-measured curve fixes its redshift to about one. */
    private static final int COARSE = 6;

    private static final int FINE = 2;

    /** The search reaches z = 1.6, and this far in ln(1 + z) beyond the host. */
    private static final int LEAST_REACH = BandGrid.nodeNear(1.6);

    private static final int BEYOND_HOST = 30;

    /** In log likelihood, as the forgiving search has it. A host and a magnitude together cannot make up for more. */
    private static final double HOPELESS = 14;

    private final Salt3Fitter fitter;
    private final LightCurve curve;
    private final HostRedshift host;

    /** The log of (1 + zHel)/(1 + z). */
    private final double logDoppler;

    private final int lastNode;

    private record Trial(TrialParameters best, FitAtRedshift fit) {}

    /** The curve's redshift is the host's. */
    RedshiftScanner(Salt3Fitter fitter, LightCurve curve, HostRedshift host) {
        this.fitter = fitter;
        this.curve = curve;
        this.host = host;
        logDoppler = Math.log((1 + curve.zHel()) / (1 + host.z));
        lastNode = Math.min(
                BandGrid.nodeNear(Cosmology.MAX_REDSHIFT),
                Math.max(LEAST_REACH, BandGrid.nodeNear(curve.zHel()) + BEYOND_HOST));
    }

    PlacedFit fit() throws FitFailure {
        int origin = Math.max(1, Math.min(lastNode, BandGrid.nodeNear(curve.zHel())));
        List<Point> points = pointsFor(origin);
        return fitter.fromBestPeak(points, curveAt(origin), PlacedFit::fit, start -> fitFrom(points, origin, start));
    }

    private PlacedFit fitFrom(List<Point> points, int origin, TrialParameters start) throws FitFailure {
        List<Point> window = new CurveFit(points, curveAt(origin), fitter.rules, start).inPhase();
        NavigableMap<Integer, Trial> coarse = walk(window, origin, start, COARSE, 0, lastNode, true);
        int anchor = Collections.max(
                coarse.keySet(),
                Comparator.comparingDouble(
                        node -> score(coarse, node) + RedshiftQuadrature.logHostDensity(host, nearestToHost(node))));
        // Bands that the curve itself chose would bias its redshift, so the host chooses them unless it is wrong.
        boolean hostIsRight = RedshiftQuadrature.oddsOfRightHost(host, nearestToHost(anchor)) > 1;
        CurveFit.Settled chosen = new CurveFit(
                        hostIsRight ? moved(points, anchor) : pointsFor(anchor),
                        curveAt(anchor),
                        fitter.rules,
                        Objects.requireNonNull(coarse.get(anchor)).best)
                .settle();
        double least = score(coarse, anchor) - HOPELESS;
        IntSummaryStatistics hopeful = coarse.keySet().stream()
                .filter(node -> score(coarse, node) > least)
                .mapToInt(node -> node)
                .summaryStatistics();
        NavigableMap<Integer, Trial> fine = walk(
                chosen.used(),
                anchor,
                chosen.best(),
                FINE,
                Math.max(0, hopeful.getMin() - COARSE),
                Math.min(lastNode, hopeful.getMax() + COARSE),
                false);
        return describe(fine, chosen);
    }

    private PlacedFit describe(NavigableMap<Integer, Trial> scan, CurveFit.Settled chosen) throws FitFailure {
        List<@Nullable FitAtRedshift> fits = new ArrayList<>();
        for (int node = scan.firstKey(); node <= scan.lastKey(); node += FINE) {
            Trial trial = scan.get(node);
            fits.add(trial == null ? null : trial.fit);
        }
        var quadrature = new RedshiftQuadrature(
                new RedshiftScan(scan.firstKey() * BandGrid.STEP - logDoppler, FINE * BandGrid.STEP, fits), host);
        if (quadrature.isEmpty()) {
            throw new FitFailure("it can be fitted at too few redshifts");
        }
        RedshiftFit nodes;
        try {
            nodes = quadrature.toFit();
        } catch (InvalidDetectionException e) {
            throw new FitFailure("its fit over redshift " + e.fault());
        }
        RedshiftQuadrature.Estimate estimate = quadrature.estimate();
        LightCurve placed = curve.at(Math.expm1(Math.log1p(estimate.z()) + logDoppler));
        int near = Math.max(scan.firstKey(), BandGrid.nodeNear(placed.zHel()));
        CurveFit last = new CurveFit(
                through(chosen.used(), band -> new BandModel(fitter.model, band, placed.zHel(), curve.mwebv())),
                placed,
                fitter.rules,
                Objects.requireNonNull(scan.floorEntry(near)).getValue().best);
        CurveFit.Settled fitted = last.refit(2, false, chosen.strays());
        double variance = nodes.sd() * nodes.sd();
        double hostResponse = (1 + estimate.z()) * Math.min(1, variance / (host.error() * host.error()));
        Shifts shifts = fitter.shifts.of(
                placed,
                fitted.used(),
                fitted.best(),
                new ShiftMaker.Redshift(fluxSlope(fitted.best(), Math.max(1, near), variance), hostResponse));
        return new PlacedFit(
                last.describe(fitted, fitter.model.reportedAmplitude, shifts),
                estimate.z(),
                estimate.error(),
                placed.zHel(),
                nodes);
    }

    /** A multiple of each flux's derivative by redshift. */
    private ToDoubleFunction<Point> fluxSlope(TrialParameters fit, int node, double multiple) {
        Map<Bandpass, List<BandModel>> neighbours = new HashMap<>();
        double below = BandGrid.redshiftOf(node - 1);
        double above = BandGrid.redshiftOf(node + 1);
        return point -> {
            List<BandModel> pair = neighbours.computeIfAbsent(
                    point.band().bandpass, band -> List.of(bandAt(band, node - 1), bandAt(band, node + 1)));
            return multiple
                    * (fit.flux(point.through(pair.get(1)), above) - fit.flux(point.through(pair.get(0)), below))
                    / (above - below);
        };
    }

    /** Fits outwards from one node, each from the last that succeeded. It fails only if all do. */
    private NavigableMap<Integer, Trial> walk(
            List<Point> points, int origin, TrialParameters start, int step, int first, int last, boolean forgiving)
            throws FitFailure {
        NavigableMap<Integer, Trial> trials = new TreeMap<>();
        FitFailure failure = null;
        for (int stride : new int[] {step, -step}) {
            TrialParameters guess = start;
            for (int node = stride > 0 ? origin : origin + stride; node >= first && node <= last; node += stride) {
                try {
                    CurveFit.Settled fit = new CurveFit(moved(points, node), curveAt(node), fitter.rules, guess)
                            .refit(2, forgiving, List.of());
                    guess = fit.best();
                    trials.put(node, new Trial(guess, fit.round().summary(fitter.model.reportedAmplitude)));
                } catch (FitFailure e) {
                    failure = failure == null ? e : failure;
                    guess = new TrialParameters(start.peakMjd(), guess.logAmplitude(), 0, 0);
                }
            }
        }
        if (failure != null && trials.isEmpty()) {
            throw failure;
        }
        return trials;
    }

    private double score(Map<Integer, Trial> trials, int node) {
        FitAtRedshift fit = Objects.requireNonNull(trials.get(node)).fit;
        return fit.logEvidence() + RoughPopulation.ANY_DISTANCE.logDensity(fit, redshiftOf(node));
    }

    /** Within the stretch that a node of the coarse search stands for. */
    private double nearestToHost(int node) {
        return Math.max(redshiftOf(node - COARSE / 2), Math.min(redshiftOf(node + COARSE / 2), host.z));
    }

    /** In the host's frame. */
    private double redshiftOf(int node) {
        return Math.max(RedshiftFit.LEAST_REDSHIFT, Math.expm1(node * BandGrid.STEP - logDoppler));
    }

    private LightCurve curveAt(int node) {
        return curve.at(BandGrid.redshiftOf(node));
    }

    private List<Point> pointsFor(int node) throws FitFailure {
        return fitter.points(curveAt(node), band -> bandAt(band, node));
    }

    private List<Point> moved(List<Point> points, int node) {
        return through(points, band -> bandAt(band, node));
    }

    private BandModel bandAt(Bandpass band, int node) {
        return fitter.grid.atNode(band, node, curve.mwebv());
    }

    private static List<Point> through(List<Point> points, Function<Bandpass, BandModel> models) {
        Map<Bandpass, BandModel> made = new HashMap<>();
        return points.stream()
                .map(point -> point.through(made.computeIfAbsent(point.band().bandpass, models)))
                .toList();
    }
}

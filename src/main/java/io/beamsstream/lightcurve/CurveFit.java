package io.beamsstream.lightcurve;

import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Shifts;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.hipparchus.linear.RealMatrix;

/** One light curve's way from a starting guess to a fit: first forgiving of strays, then without them. */
final class CurveFit {

    private static final int FORGIVING_ROUNDS = 4;
    private static final int ROUNDS = 3;

    /** An epoch this many errors from the model, counting the model's own, is a stray. */
    private static final double STRAY = 5;

    /** With more strays than this share, it is the model that is wrong, and χ² should say so. */
    private static final double MAX_STRAY_SHARE = 0.2;

    /** Twice what any Ia has: beyond these the model means nothing. */
    private static final double MAX_X1 = 10;

    private static final double MAX_C = 2;

    private final List<Point> points;
    private final LightCurve curve;
    private final FitRules rules;
    private TrialParameters guess;

    CurveFit(List<Point> points, LightCurve curve, FitRules rules, TrialParameters start) {
        this.rules = rules;
        this.points = points;
        this.curve = curve;
        guess = start;
    }

    /** The epochs that a fit has settled on, its last round, and the strays that it left out. */
    record Settled(List<Point> used, TrialParameters best, FitRound round, List<Point> strays) {}

    Settled settle() throws FitFailure {
        for (int round = 0; round < FORGIVING_ROUNDS; round++) {
            improve(inPhase(), true);
        }
        for (int round = 1; ; round++) {
            List<Point> window = inPhase();
            List<Point> used = withoutStrays(window);
            FitRound fitted = improve(used, false);
            if (round == ROUNDS) {
                return new Settled(
                        used,
                        guess,
                        fitted,
                        used.size() == window.size()
                                ? List.of()
                                : window.stream()
                                        .filter(Predicate.not(Set.copyOf(used)::contains))
                                        .toList());
            }
        }
    }

    /** With all of its points, which another fit has chosen. The last round has the weights of the fit before it. */
    Settled refit(int rounds, boolean forgiving, List<Point> strays) throws FitFailure {
        FitRound fitted = improve(points, forgiving);
        for (int round = 1; round < rounds; round++) {
            fitted = improve(points, forgiving);
        }
        return new Settled(points, guess, fitted, strays);
    }

    private FitRound improve(List<Point> used, boolean forgiving) throws FitFailure {
        if (used.size() <= TrialParameters.PARAMETERS) {
            throw new FitFailure("it has " + used.size() + " usable epochs " + rules.window() + ", and needs 5");
        }
        if (used.stream().map(Point::band).distinct().count() < 2) {
            throw new FitFailure("it has only one usable band " + rules.window() + ", and a colour needs two");
        }
        FitRound round = new FitRound(used, curve.zHel(), guess, forgiving);
        guess = round.minimise();
        if (Math.abs(guess.x1()) > MAX_X1 || Math.abs(guess.c()) > MAX_C) {
            throw new FitFailure("its stretch or colour ran far outside the range of type Ia");
        }
        return round;
    }

    List<Point> inPhase() {
        return points.stream()
                .filter(point -> rules.phases().contains(phase(point)))
                .toList();
    }

    private List<Point> withoutStrays(List<Point> window) {
        double[] pulls = window.stream().mapToDouble(this::pull).sorted().toArray();
        int fewestKept = pulls.length - (int) (MAX_STRAY_SHARE * pulls.length);
        double limit = pulls.length == 0 ? STRAY : Math.max(STRAY, pulls[fewestKept - 1]);
        return window.stream().filter(point -> pull(point) <= limit).toList();
    }

    private double pull(Point point) {
        double flux = guess.flux(point, curve.zHel());
        double relative =
                point.band().relativeVariance(phase(point), guess.x1()) + Math.pow(point.band().colourDispersion, 2);
        return Math.abs(point.flux() - flux) / Math.sqrt(point.error() * point.error() + relative * flux * flux);
    }

    private double phase(Point point) {
        return guess.phase(point, curve.zHel());
    }

    /** Of the fit that it has just made. */
    LightCurveFit describe(Settled fit, double reportedAmplitude, Shifts shifts) throws FitFailure {
        FitRound round = fit.round;
        List<Point> used = fit.used;
        RealMatrix covariance = round.covariance();
        double x0 = reportedAmplitude * Math.exp(guess.logAmplitude());
        SaltFit salt = new SaltFit(
                x0,
                x0 * Math.sqrt(covariance.getEntry(1, 1)),
                guess.x1(),
                Math.sqrt(covariance.getEntry(2, 2)),
                guess.c(),
                Math.sqrt(covariance.getEntry(3, 3)),
                covariance.getEntry(2, 3),
                x0 * covariance.getEntry(1, 2),
                x0 * covariance.getEntry(1, 3));
        if (!(salt.x0Err() < x0 && salt.x1Err() < MAX_X1 && salt.cErr() < MAX_C)) {
            throw new FitFailure("the epochs do not fix all four parameters");
        }
        return new LightCurveFit(
                salt,
                guess.peakMjd(),
                Math.sqrt(covariance.getEntry(0, 0)),
                Math.max(0, round.chiSquared()),
                used.size() - TrialParameters.PARAMETERS,
                phase(used.get(0)),
                phase(used.get(used.size() - 1)),
                (int) used.stream()
                        .filter(point -> point.signalToNoise() > rules.quality().of(QualityCuts.Limit.SNR))
                        .map(Point::band)
                        .distinct()
                        .count(),
                fit.strays.size(),
                curve.mwebv(),
                shifts,
                fit.strays.stream()
                        .map(point -> new LightCurveFit.Stray(point.mjd(), point.name(), point.flux()))
                        .toList());
    }
}

package io.beamsstream.lightcurve;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a supernova is in years of photometry, by sliding an average light curve along it. Each epoch's vote grows
 * only as the log of its significance, so that a few bright strays cannot outvote a real transient.
 */
final class PeakSearch {
    /** Only dates near an epoch with this signal-to-noise ratio are tried. */
    private static final double DETECTION = 3;

    /** Rest-frame days: the step, and the phases at which such an epoch may lie. */
    private static final double STEP = 2;

    private static final double EARLIEST = -20;
    private static final double LATEST = 50;

    /** How far a real Ia may be from the average one, as a share of its flux. */
    private static final double DIVERSITY = 0.2;

    private static final int CANDIDATES = 3;

    /** Candidates closer than this, in rest-frame days, would end in the same fit. */
    static final double SEPARATION = 10;

    private record Trial(TrialParameters guess, double score) {}

    private PeakSearch() {}

    /** The likeliest starting points, best first. The points must be in time order. */
    static List<TrialParameters> candidates(List<Point> points, double zHel) {
        double day = 1 + zHel;
        List<Trial> trials = new ArrayList<>();
        double next = Double.NEGATIVE_INFINITY;
        int first = 0;
        int end = 0;
        for (Point point : points) {
            double peak = Math.max(next, point.mjd() - LATEST * day);
            for (; point.signalToNoise() > DETECTION && peak <= point.mjd() - EARLIEST * day; peak += STEP * day) {
                while (first < points.size() && points.get(first).mjd() < peak + EARLIEST * day) {
                    first++;
                }
                while (end < points.size() && points.get(end).mjd() <= peak + LATEST * day) {
                    end++;
                }
                Trial trial = tryPeak(points.subList(first, end), peak, day);
                if (trial != null && trial.score > 0) {
                    trials.add(trial);
                }
                next = peak + STEP * day;
            }
        }
        trials.sort(Comparator.comparingDouble(Trial::score).reversed());
        List<TrialParameters> best = new ArrayList<>();
        for (int i = 0; i < trials.size() && best.size() < CANDIDATES; i++) {
            TrialParameters guess = trials.get(i).guess;
            if (best.stream().allMatch(other -> Math.abs(other.peakMjd() - guess.peakMjd()) > SEPARATION * day)) {
                best.add(guess);
            }
        }
        return best;
    }

    /** A start at somebody else's guess, if there is any flux near it. */
    static Optional<TrialParameters> at(List<Point> points, double zHel, double peak) {
        double day = 1 + zHel;
        List<Point> window = points.stream()
                .filter(point -> point.mjd() >= peak + EARLIEST * day && point.mjd() <= peak + LATEST * day)
                .toList();
        return Optional.ofNullable(tryPeak(window, peak, day)).map(Trial::guess);
    }

    private static @Nullable Trial tryPeak(List<Point> window, double peak, double day) {
        double[] shapes = window.stream()
                .mapToDouble(point -> point.band().typicalFlux((point.mjd() - peak) / day))
                .toArray();
        double amplitude = medianAmplitude(window, shapes);
        if (!(amplitude > 0 && Double.isFinite(amplitude))) {
            return null;
        }
        double score = 0;
        for (int i = 0; i < shapes.length; i++) {
            Point point = window.get(i);
            double expected = amplitude * shapes[i];
            double error = Math.sqrt(point.error() * point.error() + DIVERSITY * DIVERSITY * expected * expected);
            score += logStudent(point.flux() - expected, error) - logStudent(point.flux(), point.error());
        }
        return new Trial(new TrialParameters(peak, Math.log(amplitude), 0, 0), score);
    }

    /** The median of the amplitudes that single epochs imply, each weighted by the flux that is expected of it. */
    private static double medianAmplitude(List<Point> window, double[] shapes) {
        record Vote(double amplitude, double weight) {}
        List<Vote> votes = new ArrayList<>();
        double remaining = 0;
        for (int i = 0; i < shapes.length; i++) {
            if (shapes[i] > 0) {
                votes.add(new Vote(window.get(i).flux() / shapes[i], shapes[i]));
                remaining += shapes[i] / 2;
            }
        }
        votes.sort(Comparator.comparingDouble(Vote::amplitude));
        for (Vote vote : votes) {
            remaining -= vote.weight;
            if (remaining <= 0) {
                return vote.amplitude;
            }
        }
        return 0;
    }

    /** With three degrees of freedom, up to a constant. */
    private static double logStudent(double deviation, double error) {
        double spread = 1 + deviation * deviation / (3 * error * error);
        return -Math.log(error * spread * spread);
    }
}

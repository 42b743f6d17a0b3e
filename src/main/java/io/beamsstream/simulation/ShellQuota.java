package io.beamsstream.simulation;

import io.beamsstream.lightcurve.FitFailure;
import io.beamsstream.lightcurve.Salt3Fitter;
import java.util.List;

/**
 * How many of a survey's objects come from one shell of one subsurvey. An estimate counts those that passed the quality cuts,
 * which take most from the far end, just where a bias correction needs them. So such a shell gets more, by the share of its
 * first objects that fail.
 */
final class ShellQuota {
    /** These many fits measure the share that passes to about a tenth. */
    private static final int TRIALS = 200;

    /** A shell where next to nothing passes must not take over the survey. */
    private static final double MOST_BOOST = 10;

    final Subsurvey subsurvey;
    final RedshiftShell shell;

    private final double share;
    private final int trials;
    private int fitted;
    private int passed;

    private ShellQuota(Subsurvey subsurvey, RedshiftShell shell, boolean countedAfterCuts) {
        this.subsurvey = subsurvey;
        this.shell = shell;
        share = subsurvey.share()
                * shell.share()
                / subsurvey.shells().stream().mapToDouble(RedshiftShell::share).sum();
        trials = countedAfterCuts ? TRIALS : 0;
    }

    static List<ShellQuota> of(SurveyDesign design) {
        return design.subsurveys().stream()
                .flatMap(subsurvey -> subsurvey.shells().stream()
                        .map(shell -> new ShellQuota(subsurvey, shell, design.countedAfterCuts)))
                .toList();
    }

    double weight() {
        return share * Math.min(MOST_BOOST, (fitted + 1.0) / (passed + 1));
    }

    void count(SimulatedObject found, Salt3Fitter fitter) {
        if (fitted < trials) {
            fitted++;
            passed += passesCuts(found, fitter) ? 1 : 0;
        }
    }

    private static boolean passesCuts(SimulatedObject object, Salt3Fitter fitter) {
        try {
            return fitter.fit(object.curve()).failedQualityCut() == null;
        } catch (FitFailure failure) {
            return false;
        }
    }
}

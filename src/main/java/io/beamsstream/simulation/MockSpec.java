package io.beamsstream.simulation;

import io.beamsstream.cosmology.Cosmology;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The truth behind a mock survey.
 *
 * @param contaminants their shares add up to one
 * @param peculiarVelocity in km/s
 */
public record MockSpec(
        int count,
        Cosmology cosmology,
        double zMean,
        double zSd,
        double muErr,
        double sigmaIa,
        double peculiarVelocity,
        List<Contaminant> contaminants,
        Classifier classifier,
        Timeline timeline) {

    /** A population of contaminants. Its offset is the coefficients of Υ(z), constant first. */
    public record Contaminant(double share, List<Double> offset, double sigma) {
        public Contaminant {
            require(share >= 0 && share <= 1, "a population's share must be from 0 to 1");
            require(
                    !offset.isEmpty() && offset.stream().allMatch(a -> Math.abs(a) <= 1000),
                    "an offset needs coefficients within ±1000");
            require(sigma >= 0 && sigma <= 10, "a population's scatter must be from 0 to 10");
        }
    }

    /**
     * How objects are classified.
     *
     * @param power probabilities are drawn from dN/dP ∝ P^power
     * @param oddsScale the A that corrects the stated probabilities
     * @param fixedP the probability stated for every object; NaN to state each one's own
     * @param confirmedShare of the Ia
     */
    public record Classifier(double power, double oddsScale, double fixedP, double confirmedShare) {
        public Classifier {
            require(power > -1 && power <= 1000, "p-power must be above -1 and at most 1000");
            require(oddsScale >= 1e-6 && oddsScale <= 1e6, "odds-scale must be from 1e-6 to 1e6");
            require(Double.isNaN(fixedP) || (fixedP >= 0 && fixedP <= 1), "fixed-p must be from 0 to 1");
            require(confirmedShare >= 0 && confirmedShare <= 1, "confirmed-share must be from 0 to 1");
        }
    }

    /**
     * How the survey unfolds.
     *
     * @param revisions how many rougher versions come before each object's last, on average
     * @param retractedShare of the objects, retracted in the end
     * @param drift a step in the zero point, in mag
     * @param driftAt the share of the survey that comes before the step
     */
    public record Timeline(double days, double revisions, double retractedShare, double drift, double driftAt) {
        public Timeline {
            require(days > 0 && days <= 1e6, "days must be positive and at most a million");
            require(revisions >= 0 && revisions <= 100, "revisions must be from 0 to 100");
            require(retractedShare >= 0 && retractedShare <= 1, "retracted-share must be from 0 to 1");
            require(
                    Math.abs(drift) <= 10 && driftAt >= 0 && driftAt <= 1,
                    "drift must be within ±10, and drift-at from 0 to 1");
        }

        public boolean hasRevisions() {
            return revisions > 0 || retractedShare > 0;
        }
    }

    public MockSpec {
        require(count >= 0, "count cannot be negative");
        require(
                cosmology.h0() > 0 && cosmology.omegaM() >= 0 && cosmology.isPhysical(),
                "that cosmology is not physical below z = 3");
        require(zMean > MockSurvey.MIN_REDSHIFT && zMean < Cosmology.MAX_REDSHIFT, "z-mean must be between 0.01 and 3");
        require(zSd >= 0 && zSd <= 10, "z-sd must be from 0 to 10");
        require(muErr >= 0 && muErr <= 10 && sigmaIa >= 0 && sigmaIa <= 10, "mu-err and sigma-ia must be from 0 to 10");
        require(peculiarVelocity >= 0 && peculiarVelocity <= 1e4, "peculiar-velocity must be from 0 to 10000 km/s");
    }

    /**
     * By parameter name, for the first population.
     *
     * @param ignoringConfirmations whether spectra are disregarded; if not, they take Ia from the unconfirmed, and so lower their odds
     */
    public Map<String, Double> truth(boolean ignoringConfirmations) {
        Contaminant first = contaminants.get(0);
        Map<String, Double> truth = new HashMap<>(Map.of(
                "omega_m",
                cosmology.omegaM(),
                "omega_lambda",
                cosmology.omegaLambda(),
                "w0",
                cosmology.w0(),
                "wa",
                cosmology.wa(),
                "h0",
                cosmology.h0(),
                "sigma_ia",
                sigmaIa,
                "sigma_non_ia",
                first.sigma,
                "A",
                classifier.oddsScale * (ignoringConfirmations ? 1 : 1 - classifier.confirmedShare)));
        for (int k = 0; k < first.offset.size(); k++) {
            truth.put("a" + k, first.offset.get(k));
        }
        return truth;
    }

    static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}

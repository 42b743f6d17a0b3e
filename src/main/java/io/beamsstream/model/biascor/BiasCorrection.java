package io.beamsstream.model.biascor;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.cosmology.Cosmology;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one analysis gets wrong on a survey's simulation. The components' names are those of its file.
 *
 * @param settings those that it was made under and that it depends on, by name
 * @param covariance of the offsets at all the knots, in their order, with the zero point that they share
 * @param memberships null unless the analysis is a mixture, and the simulation has both kinds of object
 * @param checks what the likelihood's own check made of the simulation
 */
@Internal
public record BiasCorrection(
        Simulated simulation,
        ObjectNode settings,
        List<SubsurveyOffset> subsurveys,
        List<List<Double>> covariance,
        @Nullable MembershipCalibration memberships,
        ObjectNode checks) {
    /**
     * The objects that passed the analysis's cuts.
     *
     * @param digest of all that were read, to tell one simulation from another
     * @param statedDistances those that were read from a distance, and not from a light-curve fit
     */
    public record Simulated(String digest, int objects, int nonIa, int statedDistances, Cosmology cosmology) {}

    public BiasCorrection {
        int knots = subsurveys.stream()
                .mapToInt(subsurvey -> subsurvey.knots().size())
                .sum();
        if (knots == 0 || covariance.size() != knots || covariance.stream().anyMatch(row -> row.size() != knots)) {
            throw new IllegalArgumentException("the covariance must have a row and a column for each knot");
        }
    }

    public @Nullable SubsurveyOffset of(String subsurvey) {
        for (SubsurveyOffset each : subsurveys) {
            if (each.name().equals(subsurvey)) {
                return each;
            }
        }
        return null;
    }

    /** In mag, to be added to μ(z). It is zero in a subsurvey that was not simulated. */
    public double offset(String subsurvey, double z) {
        SubsurveyOffset own = of(subsurvey);
        return own == null ? 0 : own.at(z);
    }

    /** What users must know of a mixture's correction that has none. */
    public String withoutMemberships() {
        return simulation.nonIa == 0
                ? "the simulation is of Ia alone, so memberships are not corrected, and nor is what the mixture does to the tails of the Ia"
                : "the simulation has too few unconfirmed Ia or contaminants to correct the memberships by";
    }
}

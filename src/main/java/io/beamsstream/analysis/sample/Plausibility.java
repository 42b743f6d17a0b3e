package io.beamsstream.analysis.sample;

import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.Exclusion;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What no supernova can be. One such object would bend the whole fit, since the likelihoods' tails are Gaussian. The limits do
 * not depend on the other objects, so the order of arrival cannot matter.
 */
final class Plausibility {
    private static final String IMPOSSIBLE = "impossible ";

    /** SALT is trained within |x1| < 3 and |c| < 0.3, and the most reddened known Ia have c near 1.5. */
    private static final double MAX_STRETCH = 8;

    private static final double MAX_COLOUR = 2.5;

    /** In mag from a rough Hubble line: room for any cosmology and a peculiar Ia. */
    private static final double IA_RESIDUAL = 3;

    /** The faintest core-collapse supernovae are 6 mag below an Ia, and the superluminous ones 4 mag above. */
    private static final double ANY_RESIDUAL = 8;

    private static final double SIGMAS = 5;

    private Plausibility() {}

    static @Nullable Exclusion ofFit(SaltFit fit) {
        if (Math.abs(fit.c()) > MAX_COLOUR) {
            return new Exclusion(IMPOSSIBLE + "colour");
        }
        return Math.abs(fit.x1()) > MAX_STRETCH ? new Exclusion(IMPOSSIBLE + "stretch") : null;
    }

    /** @param variance is asked for only when the distance is far off */
    static @Nullable Exclusion ofDistance(double z, double mu, DoubleSupplier variance, boolean certainlyIa) {
        double excess = Math.abs(mu - Cosmology.roughModulus(z)) - (certainlyIa ? IA_RESIDUAL : ANY_RESIDUAL);
        return excess > 0 && excess > SIGMAS * Math.sqrt(variance.getAsDouble())
                ? new Exclusion(IMPOSSIBLE + "distance")
                : null;
    }

    /** Gives an exclusion of ours the name of its object, since somebody should look at it. */
    static Exclusion named(Exclusion exclusion, ObjectId object) {
        return exclusion.reason().startsWith(IMPOSSIBLE)
                ? new Exclusion(exclusion.reason(), object.survey().isEmpty() ? object.id() : object.key())
                : exclusion;
    }
}

package io.beamsstream.simulation;

import io.beamsstream.Internal;
import io.beamsstream.model.parameter.Parameter;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A part of a simulated survey, whose objects are selected alike. A standard one that is limited reaches about a magnitude
 * past its depth, so that selection matters.
 *
 * @param share of the survey's objects
 * @param shells in order of redshift
 * @param depth the mB at which half are found unless the truth says otherwise. Infinite if the subsurvey is complete
 * @param hostLimit the magnitude of the faintest hosts that give a redshift
 * @param confirmedShare of the objects, which get a spectrum whatever their type, so that A stays as it is. If all do, all
 *     are Ia
 */
@Internal
public record Subsurvey(
        String name,
        double share,
        List<RedshiftShell> shells,
        double depth,
        double hostLimit,
        double confirmedShare,
        Cadence cadence) {
    /** Complete, and all confirmed Ia. It anchors the Hubble diagram. */
    static final Subsurvey LOCAL = of("local", 0.1, 0.015, 0.08, Double.POSITIVE_INFINITY, 1, ObservingPlan.LOCAL);

    static final Subsurvey WIDE = of("wide", 0.6, 0.05, 0.6, 22.5, 0.05, ObservingPlan.WIDE);
    static final Subsurvey DEEP = of("deep", 0.3, 0.2, 1.1, 24.3, 0.02, ObservingPlan.DEEP);
    static final List<Subsurvey> STANDARD = List.of(LOCAL, WIDE, DEEP);

    /** A fibre spectrograph reaches hosts about as faint as the supernovae that it is asked about. */
    static Subsurvey of(
            String name,
            double share,
            double nearest,
            double farthest,
            double depth,
            double confirmedShare,
            Cadence cadence) {
        return new Subsurvey(
                name, share, List.of(new RedshiftShell(nearest, farthest, 1)), depth, depth, confirmedShare, cadence);
    }

    /** As in the names of parameters and files. */
    public String plainName() {
        return Parameter.plain(name);
    }

    @Override
    public String toString() {
        return name;
    }

    boolean isComplete() {
        return Double.isInfinite(depth);
    }

    double nearest() {
        return shells.get(0).nearest();
    }

    double farthest() {
        return shells.get(shells.size() - 1).farthest();
    }

    RedshiftShell drawShell(UniformRandomProvider random) {
        return Shares.pick(shells, RedshiftShell::share, random);
    }

    Subsurvey with(double otherShare, Cadence other) {
        return new Subsurvey(name, otherShare, shells, depth, hostLimit, confirmedShare, other);
    }
}

package io.beamsstream.analysis;

import io.beamsstream.Internal;
import io.beamsstream.analysis.selection.RangeCut;
import io.beamsstream.catalog.BiasTable;
import io.beamsstream.cosmology.Cosmology;
import java.util.List;
import java.util.Locale;

/**
 * Which objects an analysis uses, and how their distances are made.
 *
 * @param minP the probability above which the cut sample takes an unconfirmed object
 * @param clip clips the cut sample at this many standard deviations; 0 for not at all
 * @param blind whether to disregard spectra, and take every object by its classifier's probability
 * @param cuts conditions such as {@code FITPROB>0.01}
 * @param massStep how much brighter supernovae are in hosts above {@code massSplit} in log mass than below, in mag
 * @param peculiarVelocity in km/s
 */
public record SampleSpec(
        Kind kind,
        double minP,
        double clip,
        boolean blind,
        double minZ,
        double maxZ,
        List<String> cuts,
        double alpha,
        double beta,
        double massStep,
        double massSplit,
        double peculiarVelocity,
        BiasTable biasTable) {

    /** The model's own lower limit: nearer than this, peculiar velocities swamp the Hubble flow. */
    private static final double MIN_REDSHIFT = 0.01;

    public static final SampleSpec DEFAULT = new SampleSpec(
            Kind.ALL,
            0.9,
            0,
            false,
            MIN_REDSHIFT,
            Cosmology.MAX_REDSHIFT,
            List.of(),
            0.15,
            3.1,
            0,
            10,
            300,
            BiasTable.EMPTY);

    /** BEAMS takes every object. The other two are the traditional samples, fitted as pure Ia. */
    public enum Kind {
        ALL,
        SPECTRO,
        CUT;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public SampleSpec {
        require(
                MIN_REDSHIFT <= minZ && minZ < maxZ && maxZ <= Cosmology.MAX_REDSHIFT,
                "min-z and max-z must lie in order between 0.01 and 3");
        require(minP >= 0 && minP <= 1, "min-p must be from 0 to 1");
        require(clip == 0 || (clip >= 2 && clip <= 1000), "clip must be 0 (off) or from 2 to 1000");
        require(Math.abs(alpha) <= 10 && Math.abs(beta) <= 100, "alpha must be within ±10, and beta within ±100");
        require(
                Math.abs(massStep) <= 10 && Double.isFinite(massSplit),
                "mass-step must be within ±10, and mass-split a number");
        require(peculiarVelocity >= 0 && peculiarVelocity <= 1e5, "peculiar-velocity must be from 0 to 100000 km/s");
        cuts = cuts.stream()
                .map(cut -> RangeCut.parse(cut).toString())
                .distinct()
                .sorted()
                .toList();
    }

    @Internal
    public List<RangeCut> rangeCuts() {
        return cuts.stream().map(RangeCut::parse).toList();
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}

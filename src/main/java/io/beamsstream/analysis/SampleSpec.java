package io.beamsstream.analysis;

import io.beamsstream.analysis.sample.Cuts;
import io.beamsstream.catalog.BiasTable;
import io.beamsstream.catalog.condition.Condition;
import io.beamsstream.model.Standardisation;
import io.beamsstream.model.distance.DistanceForm;
import io.beamsstream.model.settings.Settings;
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
 * @deprecated {@code AnalysisSpec.of} takes every option
 */
@Deprecated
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

    public static final SampleSpec DEFAULT = of(Settings.DEFAULTS);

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
        Cuts.requireRange(minZ, maxZ);
        minP = Cuts.MIN_P.checked(minP);
        clip = Cuts.CLIP.checked(clip);
        alpha = Standardisation.ALPHA.checked(alpha);
        beta = Standardisation.BETA.checked(beta);
        massStep = DistanceForm.MASS_STEP.checked(massStep);
        massSplit = Standardisation.MASS_SPLIT.checked(massSplit);
        peculiarVelocity = Standardisation.PECULIAR_VELOCITY.checked(peculiarVelocity);
        cuts = Cuts.inOrder(cuts.stream().map(Condition::parse)).stream()
                .map(Condition::toString)
                .toList();
    }

    static SampleSpec of(Settings settings) {
        return new SampleSpec(
                Kind.valueOf(settings.get(Cuts.KIND).name()),
                settings.get(Cuts.MIN_P),
                settings.get(Cuts.CLIP),
                settings.get(Cuts.IGNORE_CONFIRMATIONS),
                settings.get(Cuts.MIN_Z),
                settings.get(Cuts.MAX_Z),
                settings.get(Cuts.CONDITIONS).stream().map(Condition::toString).toList(),
                settings.get(Standardisation.ALPHA),
                settings.get(Standardisation.BETA),
                settings.get(DistanceForm.MASS_STEP),
                settings.get(Standardisation.MASS_SPLIT),
                settings.get(Standardisation.PECULIAR_VELOCITY),
                settings.get(DistanceForm.BIAS_TABLE));
    }

    Settings settings() {
        return Settings.DEFAULTS
                .with(Cuts.KIND, Cuts.Kind.valueOf(kind.name()))
                .with(Cuts.MIN_P, minP)
                .with(Cuts.CLIP, clip)
                .with(Cuts.IGNORE_CONFIRMATIONS, blind)
                .with(Cuts.MIN_Z, minZ)
                .with(Cuts.MAX_Z, maxZ)
                .with(Cuts.CONDITIONS, cuts.stream().map(Condition::parse).toList())
                .with(Standardisation.ALPHA, alpha)
                .with(Standardisation.BETA, beta)
                .with(DistanceForm.MASS_STEP, massStep)
                .with(Standardisation.MASS_SPLIT, massSplit)
                .with(Standardisation.PECULIAR_VELOCITY, peculiarVelocity)
                .with(DistanceForm.BIAS_TABLE, biasTable);
    }
}

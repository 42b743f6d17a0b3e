package io.beamsstream.analysis.sample;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.condition.Condition;
import io.beamsstream.catalog.condition.FieldValues;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Which objects an analysis asks for, and the probability of being Ia that it goes by. */
@Internal
public final class Cuts {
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

    /** The model's own lower limit: nearer than this, peculiar velocities swamp the Hubble flow. */
    private static final double MIN_REDSHIFT = 0.01;

    /** The columns, besides the fields of a fit, in which fitters say how bright it is or how good. */
    private static final Pattern OF_FITS = Pattern.compile("mb(err)?|(pkmjd|peakmjd|t0)err|fitprob|(fit)?chi2.*|snr.*");

    public static final Setting<Kind> KIND = Setting.choice(
                    Section.SAMPLE, "sample", "KIND", List.of(Kind.values()), Kind.ALL)
            .describedAs(
                    "all; spectro (confirmed Ia); or cut (those, and P above --min-p). The last two are fitted as pure Ia. Default: %s.");
    public static final Setting<Double> MIN_P = Setting.number(Section.SAMPLE, "min-p", "P", 0.9)
            .describedAs("The cut sample takes objects above this probability. Default: %s.")
            .requiring(p -> p >= 0 && p <= 1, "min-p must be from 0 to 1")
            .applyingIf(settings -> settings.get(KIND) == Kind.CUT, "");
    public static final Setting<Double> CLIP = Setting.number(Section.SAMPLE, "clip", "SIGMAS", 0)
            .describedAs("Clip the cut sample about its running mean; 5 is usual. Default: off.")
            .requiring(clip -> clip == 0 || (clip >= 2 && clip <= 1000), "clip must be 0 (off) or from 2 to 1000")
            .applyingIf(settings -> settings.get(KIND) == Kind.CUT, "");
    public static final Setting<Boolean> IGNORE_CONFIRMATIONS = Setting.flag(Section.SAMPLE, "blind-confirmed")
            .describedAs("Take confirmed objects by their classifier's P, like any other.");
    public static final Setting<Double> DEFAULT_P = Setting.number(Section.SAMPLE, "default-p", "P", 0)
            .describedAs(
                    "The prior probability of being Ia for an object that no classifier has judged. Default: such objects are not used.")
            .requiring(p -> p >= 0 && p < 1, "default-p must be 0 (off), or a probability below 1");

    public static final Setting<String> P_COLUMN = Setting.text(Section.SAMPLE, "probability-column", "NAME")
            .describedAs(
                    "Take the probability of being Ia from this column or extra field, as in PROB_SCONE. Default: pIa.");

    public static final Setting<Double> MIN_Z = Setting.number(Section.SAMPLE, "min-z", "Z", MIN_REDSHIFT)
            .describedAs("Cut objects at or below this. Default: %s.");
    public static final Setting<Double> MAX_Z = Setting.number(Section.SAMPLE, "max-z", "Z", Cosmology.MAX_REDSHIFT)
            .describedAs("Cut objects above this. Default: %s.");
    public static final Setting<List<Condition>> CONDITIONS = Setting.<List<Condition>>repeatable(
                    Section.SAMPLE,
                    "cut",
                    "CONDITION",
                    List.of(),
                    words -> inOrder(words.stream().map(Condition::parse)))
            .describedAs(
                    "Keep only objects that meet it, as in 'FITPROB>0.01' or 'abs(x1)<3 and FIELD not in (C3,X3)'. Repeatable.")
            .mergedBy((own, inherited) -> inOrder(Stream.concat(own.stream(), inherited.stream())));
    public static final List<Setting<?>> SETTINGS =
            List.of(KIND, MIN_P, CLIP, IGNORE_CONFIRMATIONS, DEFAULT_P, P_COLUMN, MIN_Z, MAX_Z, CONDITIONS);

    /** In standard deviations; 0 for not at all. Clipping depends on the other objects, so the sample does it. */
    final double clip;

    /** Empty for pIa. */
    final String probabilityColumn;

    private final Kind kind;
    private final double minP;
    private final double defaultP;
    private final double minZ;
    private final double maxZ;
    private final List<Condition> conditions;
    private final boolean ignoresConfirmations;
    private final boolean mixture;

    Cuts(Settings settings) {
        kind = settings.get(KIND);
        minP = settings.get(MIN_P);
        clip = CLIP.appliesTo(settings) ? settings.get(CLIP) : 0;
        defaultP = settings.get(DEFAULT_P);
        probabilityColumn = settings.get(P_COLUMN);
        minZ = settings.get(MIN_Z);
        maxZ = settings.get(MAX_Z);
        conditions = settings.get(CONDITIONS);
        ignoresConfirmations = settings.get(IGNORE_CONFIRMATIONS);
        mixture = ContaminantParameters.isMixture(settings);
    }

    public static void requireRange(double minZ, double maxZ) {
        if (!(MIN_REDSHIFT <= minZ && minZ < maxZ && maxZ <= Cosmology.MAX_REDSHIFT)) {
            throw new IllegalArgumentException("min-z and max-z must lie in order between 0.01 and 3");
        }
    }

    public static List<Condition> inOrder(Stream<Condition> conditions) {
        return conditions
                .distinct()
                .sorted(Comparator.comparing(Condition::toString))
                .toList();
    }

    /** The first that the object fails, or null. */
    @Nullable
    String failedBy(ObjectId object, Measurement measurement) {
        if (!(measurement.statedZ() > minZ
                && measurement.statedZ() <= maxZ
                && measurement.z() <= Cosmology.MAX_REDSHIFT)) {
            return "redshift";
        }
        for (Condition cut : conditions) {
            String failure = cut.failedBy(new FieldValues(object, measurement));
            if (failure != null) {
                return failure;
            }
        }
        double p = probability(measurement);
        if (p < 0 || p > 1) {
            return probabilityColumn + " is no probability";
        }
        return switch (kind) {
            case ALL -> mixture && Double.isNaN(p) ? "no probability" : null;
            case SPECTRO -> measurement.confirmed() == Confirmation.IA ? null : "not confirmed Ia";
            case CUT -> p > minP || p == 1 ? null : "probability";
        };
    }

    /** Those on a light-curve fit or its quality, which select supernovae by their noise or their kind. */
    List<String> onFits() {
        return conditions.stream()
                .filter(Cuts::isOnFits)
                .map(Condition::toString)
                .toList();
    }

    static boolean isOnFits(Condition condition) {
        return condition
                .names()
                .anyMatch(name -> Field.OF_FIT.stream().anyMatch(field -> field == Field.byAlias(name))
                        || OF_FITS.matcher(Field.normalise(name)).matches());
    }

    boolean countsAsConfirmed(Measurement measurement) {
        return !ignoresConfirmations && measurement.confirmed() != Confirmation.UNCONFIRMED;
    }

    /** NaN if there is none. */
    double probability(Measurement measurement) {
        if (countsAsConfirmed(measurement)) {
            return measurement.confirmed() == Confirmation.IA ? 1 : 0;
        }
        double stated = probabilityColumn.isEmpty() ? measurement.pIa() : measurement.valueOf(probabilityColumn);
        return Double.isNaN(stated) && defaultP > 0 ? defaultP : stated;
    }
}

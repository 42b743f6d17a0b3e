package io.beamsstream.analysis.sample;

import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.biascor.BiasCorrection;
import io.beamsstream.model.biascor.FitMoments;
import io.beamsstream.model.biascor.OffsetErrors;
import io.beamsstream.model.biascor.SubsurveyOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.commons.numbers.gamma.RegularizedGamma;
import org.jspecify.annotations.Nullable;

/** Holds the objects in a sample to the simulation that corrects them: whether it has their like, and enough of them. */
final class SimulationComparison {
    /** In ln(1 + z). A few of any sample lie just beyond another's extremes, where the nearest knot still serves. */
    private static final double NEAR = 0.06;

    /** Chance puts more than this many times the expected number there once in ten thousand samples. */
    private static final double FAR_TOO_MANY = 5;

    /** For each quantity of each subsurvey, as in the population likelihood's own check. */
    private static final double FALSE_ALARM = 1e-4;

    /** An error is seldom known better than this. */
    private static final double TOLERATED_UNDERSTATEMENT = 1.1;

    /** Two draws of one survey differ by this many of their sds at most. */
    private static final double SAME_SIZE = 4;

    private static final List<String> QUANTITIES = List.of("stretch", "colour");

    private static final class Subsurvey {
        final @Nullable SubsurveyOffset simulated;
        final FitMoments.Sums fits = new FitMoments.Sums();
        int objects;
        int outside;
        int farOutside;

        Subsurvey(@Nullable SubsurveyOffset simulated) {
            this.simulated = simulated;
        }
    }

    /** The stretch is NaN unless the object is a likely Ia with a fit. */
    private record Entry(Subsurvey subsurvey, double z, float x1, float c) {
        void tally(int sign) {
            subsurvey.objects += sign;
            double distance = subsurvey.simulated == null ? 0 : subsurvey.simulated.distanceFromRanges(z);
            subsurvey.outside += distance > 0 ? sign : 0;
            subsurvey.farOutside += distance > NEAR ? sign : 0;
            if (!Float.isNaN(x1)) {
                subsurvey.fits.tally(z, x1, c, sign);
            }
        }
    }

    private final BiasCorrection correction;
    private final SampleRules<?> rules;
    private final OffsetErrors errors;
    private final Map<String, Subsurvey> subsurveys = new TreeMap<>();
    private final List<@Nullable Entry> ofSlot = new ArrayList<>();

    SimulationComparison(BiasCorrection correction, SampleRules<?> rules) {
        this.correction = correction;
        this.rules = rules;
        errors = new OffsetErrors(correction, rules.settings);
    }

    /** The measurement is null for a slot that is not in use. */
    void set(int slot, String survey, @Nullable Measurement used) {
        while (ofSlot.size() <= slot) {
            ofSlot.add(null);
        }
        Entry entry = null;
        if (used != null) {
            SaltFit fit = rules.fitOfLikelyIa(used);
            entry = new Entry(
                    subsurveys.computeIfAbsent(used.subsurveyIn(survey), name -> new Subsurvey(correction.of(name))),
                    used.z(),
                    fit == null ? Float.NaN : (float) fit.x1(),
                    fit == null ? Float.NaN : (float) fit.c());
            entry.tally(1);
        }
        Entry before = ofSlot.set(slot, entry);
        if (before != null) {
            before.tally(-1);
            subsurveys.values().removeIf(subsurvey -> subsurvey.objects == 0);
        }
    }

    int objectsIn(String subsurvey) {
        Subsurvey own = subsurveys.get(subsurvey);
        return own == null ? 0 : own.objects;
    }

    List<String> warnings() {
        List<String> warnings = new ArrayList<>();
        if (rules.mixture && correction.memberships() == null) {
            warnings.add(correction.withoutMemberships());
        }
        List<String> lacking = subsurveys.keySet().stream()
                .filter(name -> correction.of(name) == null)
                .toList();
        if (!lacking.isEmpty()) {
            warnings.add(lacking.stream().mapToInt(this::objectsIn).sum()
                    + " objects are not corrected, because the simulation lacks their subsurvey: "
                    + Exclusions.listed(lacking.stream().map(UserText::quote).toList()));
        }
        subsurveys.forEach((name, own) -> {
            if (own.simulated != null) {
                compare(
                        own,
                        own.simulated,
                        rules.modelsSelection,
                        text -> warnings.add("subsurvey " + UserText.quote(name) + ": " + text));
            }
        });
        double understatement = errors.understatement(this::objectsIn);
        if (understatement > TOLERATED_UNDERSTATEMENT) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "the errors are about %.0f%% too small, because the data lean on some subsurveys more than the simulation does. Simulate more of those",
                    100 * (1 - 1 / understatement)));
        }
        return warnings;
    }

    private static void compare(
            Subsurvey data, SubsurveyOffset simulated, boolean modelsSelection, Consumer<String> warnings) {
        double byChance = 1 + 2.0 * simulated.ranges().size() * data.objects / simulated.objects();
        if (data.farOutside > 0 || data.outside > FAR_TOO_MANY * byChance) {
            warnings.accept(data.outside
                    + " objects lie at redshifts that the simulation lacks, so their correction is a guess. It covers "
                    + simulated.ranges().stream()
                            .map(range -> String.format(Locale.ROOT, "%.3f to %.3f", range.get(0), range.get(1)))
                            .collect(Collectors.joining(", ")));
        }
        if (data.objects - simulated.objects() > SAME_SIZE * Math.sqrt(data.objects + simulated.objects())) {
            warnings.accept(
                    "the simulation is smaller than the data, with %d objects for %d, so its own noise is most of the error"
                            .formatted(simulated.objects(), data.objects));
        }
        List<double[]> bins = data.fits.moments().stream()
                .flatMap(own -> simulated.bins().stream()
                        .filter(other -> other.bin() == own.bin())
                        .map(own::chiSquaredFrom))
                .toList();
        for (int i = 0; i < QUANTITIES.size() && !bins.isEmpty(); i++) {
            int quantity = i;
            double chiSquared = bins.stream().mapToDouble(bin -> bin[quantity]).sum();
            if (RegularizedGamma.Q.value(bins.size() / 2.0, chiSquared / 2) < FALSE_ALARM) {
                warnings.accept(
                        String.format(
                                Locale.ROOT,
                                "its mean %s differs from the simulation's (chi2 %.0f in %d bins of redshift). %s",
                                QUANTITIES.get(i),
                                chiSquared,
                                bins.size(),
                                modelsSelection
                                        ? "The likelihood allows for most of such a difference, but w0 may still be biased"
                                        : "The correction holds only for data that are like the simulation: use --likelihood population"));
            }
        }
    }
}

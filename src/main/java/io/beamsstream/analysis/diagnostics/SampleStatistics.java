package io.beamsstream.analysis.diagnostics;

import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.posterior.Posterior;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.posterior.UpdateMode;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.ModelCheck;
import io.beamsstream.model.parameter.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Memberships, and the sums that show the health of the fit, all from one set of posterior draws. They are worked out in
 * full now and then, and follow single changes in between, so that no batch costs a pass over the catalogue.
 */
@Internal
public final class SampleStatistics<T extends FittedObject> {
    /** The mean of 64 draws is within an eighth of a posterior standard deviation. */
    private static final int MOST_DRAWS = 64;

    /** A large sample's posterior is so narrow beside any one object's error that this many do. */
    private static final int FEWEST_DRAWS = 8;

    /** Draws times objects: under a tenth of a second. */
    private static final int BUDGET = 1 << 20;

    /** How far, in its own widths, the posterior may move before the draws no longer stand for it. */
    private static final double STALE_SHIFT = 0.5;

    /** A tenth more objects move the posterior by about a third of its width. */
    private static final double STALE_SHARE = 0.1;

    /** In a large backlog, where they would otherwise follow every refresh, and stand for a moment only. */
    private static final double HURRIED_STALE_SHARE = 0.25;

    /** Places the edges of a 68% band within a tenth of its half-width. */
    private static final int CHECK_DRAWS = 256;

    private static final int ROWS_PER_TASK = 256;

    /** Bounds the means in memory at once. */
    private static final int ROWS_PER_ROUND = 64 * ROWS_PER_TASK;

    public final CalibrationBins calibration = new CalibrationBins();

    private final Sample<T> sample;
    private final Catalog catalog;
    private final PosteriorDraws<T> draws;
    private final PosteriorSamples<T> basis;
    private final ResidualBins residuals = new ResidualBins();
    private final DriftScan drift = new DriftScan();
    private final DominantObjects<T> dominant = new DominantObjects<>();
    private final @Nullable ModelCheck<T> check;
    private final List<String> steps;
    private final BitSet unconfirmed = new BitSet();
    private float[] iaProbabilities;

    /** Empty unless a simulation corrects those. */
    private float[] uncorrected = new float[0];
    /** It reaches only as far as the last slot that has had one. */
    private final List<@Nullable PosteriorRedshift> redshifts = new ArrayList<>();

    private int changes;
    private long generation;

    public SampleStatistics(Sample<T> sample, Catalog catalog, Posterior<T> posterior, Evaluator evaluator) {
        this.sample = sample;
        this.catalog = catalog;
        check = sample.rules.likelihood.newCheck();
        basis = posterior.samples();
        draws = new PosteriorDraws<>(basis.draws(Math.max(
                FEWEST_DRAWS, Math.min(MOST_DRAWS, BUDGET / Math.max(1, sample.objects.size())))));
        generation = posterior.generation();
        iaProbabilities = new float[catalog.size()];
        int[] slots = sample.slotsInTimeOrder();
        steps = ZeroPointSteps.warnings(sample, catalog, slots);
        for (int from = 0; from < slots.length; from += ROWS_PER_ROUND) {
            int[] round = Arrays.copyOfRange(slots, from, Math.min(slots.length, from + ROWS_PER_ROUND));

            ObjectMeans[] means = new ObjectMeans[round.length];
            evaluator.forEach((round.length + ROWS_PER_TASK - 1) / ROWS_PER_TASK, task -> {
                for (int i = task * ROWS_PER_TASK; i < Math.min(round.length, (task + 1) * ROWS_PER_TASK); i++) {
                    means[i] = draws.meansFor(Objects.requireNonNull(sample.at(round[i])));
                }
            });
            for (int i = 0; i < round.length; i++) {
                add(round[i], Objects.requireNonNull(sample.at(round[i])), means[i]);
                drift.append(means[i]);
            }
        }
    }

    /** Whether they would be due again after this many more changes. */
    public boolean isStale(Posterior<T> posterior, int moreChanges, UpdateMode mode) {
        if (mode == UpdateMode.CATCHING_UP) {
            return changes + moreChanges > HURRIED_STALE_SHARE * sample.objects.size();
        }
        boolean hasMoved =
                generation != posterior.generation() && posterior.samples().shiftFrom(basis) > STALE_SHIFT;
        generation = posterior.generation();
        return hasMoved || changes + moreChanges > STALE_SHARE * sample.objects.size();
    }

    public void follow(Sample.Edit<T> edit) {
        changes++;
        if (edit.before() != null) {
            tally(edit.slot(), edit.before(), draws.meansFor(edit.before()), -1);
        }
        if (edit.after() != null) {
            ObjectMeans means = draws.meansFor(edit.after());
            add(edit.slot(), edit.after(), means);
            if (edit.before() == null) {
                drift.append(means);
            }
        }
    }

    /** Meaningful only for a slot that is in the sample. */
    public double iaProbability(int slot) {
        return iaProbabilities[slot];
    }

    /** The mixture's own. NaN unless a simulation corrects it. */
    public double uncorrectedIaProbability(int slot) {
        return slot < uncorrected.length ? uncorrected[slot] : Double.NaN;
    }

    public boolean correctsMemberships() {
        return sample.rules.memberships() != null;
    }

    public @Nullable PosteriorRedshift redshift(int slot) {
        return slot < redshifts.size() ? redshifts.get(slot) : null;
    }

    public void describe(ObjectNode health, boolean mixture, PosteriorSamples<T> samples, Consumer<String> warnings) {
        steps.forEach(warnings);
        dominant.warnings(sample, catalog, samples).forEach(warnings);
        Verdicts verdicts = new Verdicts(health);
        // Under a covariance, the objects' own errors say nothing of chi-squared.
        if (!samples.model.hasCorrelatedObjects()) {
            residuals.check(samples.withRole(Parameter.Role.COSMOLOGY).length, verdicts, warnings);
        }
        drift.describe(health.putObject("drift"));
        residuals.describe(health.putArray("residuals"));
        if (mixture) {
            calibration.describe(health.putArray("calibration"));
        }
        if (check != null) {
            check.describe(
                    Arrays.stream(samples.resampled(CHECK_DRAWS))
                            .map(samples.prior()::values)
                            .toList(),
                    sample.rules.correction == null ? MissingNode.getInstance() : sample.rules.correction.checks(),
                    health,
                    warnings);
        }
        verdicts.addFrom(health);
    }

    /** What stands in for {@link #describe} while the posterior is not of these objects. */
    public static void withhold(ObjectNode health) {
        health.put("withheld", true).putObject("drift").put("alarm", false);
        health.putArray("residuals");
    }

    private void add(int slot, T object, ObjectMeans means) {
        if (slot >= iaProbabilities.length) {
            iaProbabilities = Arrays.copyOf(iaProbabilities, catalog.size() + catalog.size() / 8);
        }
        iaProbabilities[slot] =
                (float) means.membership(object, sample.countsAsConfirmed(slot), sample.rules.memberships());
        if (correctsMemberships()) {
            uncorrected = slot < uncorrected.length ? uncorrected : Arrays.copyOf(uncorrected, iaProbabilities.length);
            uncorrected[slot] = (float) means.iaProbability();
        }
        while (means.redshift() != null && redshifts.size() <= slot) {
            redshifts.add(null);
        }
        if (slot < redshifts.size()) {
            redshifts.set(slot, means.redshift());
        }
        unconfirmed.set(slot, !sample.countsAsConfirmed(slot));
        tally(slot, object, means, 1);
    }

    private void tally(int slot, T object, ObjectMeans means, int sign) {
        residuals.tally(object, means, sign);
        dominant.tally(slot, means, sign);
        if (check != null) {
            check.tally(object, means.iaProbability(), means.predictions(), sign);
        }
        if (unconfirmed.get(slot)) {
            calibration.tally(object, means, means.membership(object, false, sample.rules.memberships()), sign);
        }
    }
}

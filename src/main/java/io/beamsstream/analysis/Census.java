package io.beamsstream.analysis;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.Supernova;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Every object of a sample judged by one panel: memberships, and the sums that show the health of the fit. It is taken
 * in full now and then, and follows single changes in between, so that no batch costs a pass over the catalogue.
 */
final class Census {
    /** The mean of 64 draws is within an eighth of a posterior standard deviation. */
    private static final int DRAWS = 64;

    /** A tenth more objects move the posterior by about a third of its width. */
    private static final double STALE_SHARE = 0.1;

    private static final int ROWS_PER_TASK = 256;

    /** Bounds the verdicts in memory at once. */
    private static final int ROWS_PER_ROUND = 64 * ROWS_PER_TASK;

    final CalibrationBins calibration = new CalibrationBins();

    private final Sample sample;
    private final Catalog catalog;
    private final Panel panel;
    private final long generation;
    private final ResidualBins residuals = new ResidualBins();
    private final DriftScan drift = new DriftScan();
    private final BitSet unconfirmed = new BitSet();
    private float[] iaProbabilities;
    private int changes;

    Census(Sample sample, Catalog catalog, Posterior posterior, Evaluator evaluator) {
        this.sample = sample;
        this.catalog = catalog;
        panel = new Panel(posterior.samples().draws(DRAWS));
        generation = posterior.generation();
        iaProbabilities = new float[catalog.size()];
        int[] slots = slotsInTimeOrder();
        for (int from = 0; from < slots.length; from += ROWS_PER_ROUND) {
            int[] round = Arrays.copyOfRange(slots, from, Math.min(slots.length, from + ROWS_PER_ROUND));
            Panel.Verdict[] verdicts = new Panel.Verdict[round.length];
            evaluator.forEach((round.length + ROWS_PER_TASK - 1) / ROWS_PER_TASK, task -> {
                for (int i = task * ROWS_PER_TASK; i < Math.min(round.length, (task + 1) * ROWS_PER_TASK); i++) {
                    verdicts[i] = panel.judge(Objects.requireNonNull(sample.at(round[i])));
                }
            });
            for (int i = 0; i < round.length; i++) {
                add(round[i], Objects.requireNonNull(sample.at(round[i])), verdicts[i]);
                drift.append(verdicts[i]);
            }
        }
    }

    /** Whether a new census would be due after this many more changes. */
    boolean isStale(Posterior posterior, int moreChanges) {
        return generation != posterior.generation() || changes + moreChanges > STALE_SHARE * sample.diagram.size();
    }

    void follow(Sample.Edit edit) {
        changes++;
        if (edit.before() != null) {
            tally(edit.slot(), edit.before(), panel.judge(edit.before()), -1);
        }
        if (edit.after() != null) {
            Panel.Verdict verdict = panel.judge(edit.after());
            add(edit.slot(), edit.after(), verdict);
            if (edit.before() == null) {
                drift.append(verdict);
            }
        }
    }

    /** Meaningful only for a slot that is in the sample. */
    double iaProbability(int slot) {
        return iaProbabilities[slot];
    }

    void describe(ObjectNode health, boolean mixture) {
        drift.describe(health.putObject("drift"));
        residuals.describe(health.putArray("residuals"));
        if (mixture) {
            calibration.describe(health.putArray("calibration"));
        }
    }

    private void add(int slot, Supernova supernova, Panel.Verdict verdict) {
        if (slot >= iaProbabilities.length) {
            iaProbabilities = Arrays.copyOf(iaProbabilities, catalog.size() + catalog.size() / 8);
        }
        iaProbabilities[slot] = (float) verdict.iaProbability();
        unconfirmed.set(slot, !sample.selection.countsAsConfirmed(measurement(slot)));
        tally(slot, supernova, verdict, 1);
    }

    private void tally(int slot, Supernova supernova, Panel.Verdict verdict, int sign) {
        residuals.tally(supernova, verdict, sign);
        if (unconfirmed.get(slot)) {
            calibration.tally(supernova, verdict, sign);
        }
    }

    /** By date, with undated objects first in their order of arrival. */
    private int[] slotsInTimeOrder() {
        double[] dates = new double[catalog.size()];
        int[] slots = IntStream.range(0, sample.diagram.size())
                .map(sample::slotOf)
                .sorted()
                .toArray();
        for (int slot : slots) {
            double mjd = measurement(slot).mjd();
            dates[slot] = Double.isNaN(mjd) ? Double.NEGATIVE_INFINITY : mjd;
        }
        return Arrays.stream(slots)
                .boxed()
                .sorted(Comparator.comparingDouble(slot -> dates[slot]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private Measurement measurement(int slot) {
        return Objects.requireNonNull(catalog.at(slot).measurement());
    }
}

package io.beamsstream.analysis.results;

import io.beamsstream.Internal;
import io.beamsstream.analysis.diagnostics.Influences;
import io.beamsstream.analysis.diagnostics.ObjectMeans;
import io.beamsstream.analysis.diagnostics.PosteriorDraws;
import io.beamsstream.analysis.posterior.FrozenSample;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.report.FittedModel;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.SamplingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;
import org.jspecify.annotations.Nullable;

/**
 * Works out the result of every object that an analysis uses, a part of the catalogue at a time. An influence comes from a few draws
 * if it is small, from all the particles if it is not, and from a fit without the object if it is beyond their reach.
 */
@Internal
public final class ObjectResults<T extends FittedObject> {
    private static final int MOST_DRAWS = 256;

    /** Draws times objects: about a tenth of a second. */
    private static final int BUDGET = 1 << 22;

    private static final int PILOTS_PER_DRAW = 4;

    /** Of an object's log likelihood. Below it, the first order of the reweighting is good to a few percent. */
    private static final double SMALL_SWAY = 0.1;

    /** Of the particles. With less left after the reweighting, an influence is no longer good to a tenth. */
    private static final double RELIABLE_SHARE = 0.3;

    /** Each costs a whole fit. */
    private static final int MOST_REFITS = 4;

    private static final int MOST_REFIT_PARTICLES = 4096;
    private static final int ROWS_PER_TASK = 64;
    private static final int ROWS_PER_ROUND = 256 * ROWS_PER_TASK;

    private record Entry(int slot, Detection detection) {
        Measurement measurement() {
            return Objects.requireNonNull(detection.measurement());
        }
    }

    private record Row(int slot, ObjectResult result, double effectiveShare) {}

    private final FittedModel<T> fitted;
    private final Supplier<Stream<Detection>> catalog;
    private final Evaluator evaluator;
    private final Influences<T> influences;
    private final PosteriorDraws<T> draws;
    private final @Nullable DrawWeights weights;

    /** The largest among the pilots, beyond which the weights are untried. */
    private double triedSway;

    private int refits;

    /** @param catalog gives every detection in the order of its slot, each time that it is called */
    public ObjectResults(FittedModel<T> fitted, int objects, Supplier<Stream<Detection>> catalog, Evaluator evaluator) {
        this.fitted = fitted;
        this.catalog = catalog;
        this.evaluator = evaluator;
        influences = new Influences<>(fitted.samples);
        int count = Math.min(
                MOST_DRAWS, Math.max(32 + 2 * fitted.samples.parameters().size(), BUDGET / Math.max(1, objects)));
        draws = new PosteriorDraws<>(fitted.samples.draws(count));
        int step = objects / (PILOTS_PER_DRAW * count);
        weights = step < 2 || fitted.samples.model.hasCorrelatedObjects() ? null : weightsFrom(step);
    }

    public void forEach(Consumer<ObjectResult> action) {
        List<Entry> round = new ArrayList<>();
        forEachUsed(entry -> {
            round.add(entry);
            if (round.size() == ROWS_PER_ROUND) {
                finish(round, action);
            }
        });
        finish(round, action);
    }

    private void finish(List<Entry> round, Consumer<ObjectResult> action) {
        Row[] rows = new Row[round.size()];
        inParallel(rows.length, i -> rows[i] = rowOf(round.get(i)));
        round.clear();
        Stream.of(rows)
                .filter(row -> row.effectiveShare < RELIABLE_SHARE)
                .sorted(Comparator.comparingDouble(Row::effectiveShare))
                .limit(MOST_REFITS - refits)
                .forEach(this::refit);
        Stream.of(rows).map(Row::result).forEach(action);
    }

    private Row rowOf(Entry entry) {
        Measurement measurement = entry.measurement();
        T object = objectOf(entry);
        double[] logs = new double[draws.draws().size()];
        ObjectMeans means = draws.meansFor(object, logs);
        DrawWeights quick = means.sway() < Math.min(SMALL_SWAY, triedSway) ? weights : null;
        Influences.Influence influence =
                quick == null ? influences.of(entry.slot, object) : firstOrder(quick.influences(logs));
        double z = means.redshift() == null ? measurement.z() : means.redshift().mean();
        double zHel =
                (1 + z) * (1 + CmbFrame.believed(measurement.z(), measurement.zHel())) / (1 + measurement.z()) - 1;
        boolean confirmed = fitted.rules.countsAsConfirmed(measurement);
        return new Row(
                entry.slot,
                new ObjectResult(
                        entry.detection.object(),
                        z,
                        fitted.spec.blinding().isOn() ? Double.NaN : draws.meanModulus(z, zHel) + means.residual(),
                        Math.sqrt(means.variance()),
                        means.residual(),
                        fitted.rules.probability(measurement),
                        means.membership(object, confirmed, fitted.rules.memberships()),
                        confirmed,
                        influence.sigmas()),
                influence.effectiveShare());
    }

    private static Influences.Influence firstOrder(double[] sigmas) {
        return new Influences.Influence(sigmas, sigmas, 1);
    }

    /** Null if the catalogue has lost most of its objects since the estimate. */
    private @Nullable DrawWeights weightsFrom(int step) {
        List<Entry> pilots = new ArrayList<>();
        int[] seen = {0};
        forEachUsed(entry -> {
            if (seen[0]++ % step == 0) {
                pilots.add(entry);
            }
        });
        double[][] logs = new double[pilots.size()][draws.draws().size()];
        double[][] wanted = new double[pilots.size()][];
        double[] sways = new double[pilots.size()];
        inParallel(logs.length, i -> {
            T object = objectOf(pilots.get(i));
            sways[i] = draws.meansFor(object, logs[i]).sway();
            wanted[i] = influences.of(pilots.get(i).slot, object).firstOrder();
        });
        triedSway = Arrays.stream(sways).max().orElse(0);
        return pilots.size() < 2 * draws.draws().size() ? null : new DrawWeights(logs, wanted);
    }

    /** It keeps the particles' guess if the others cannot be fitted alone. */
    private void refit(Row row) {
        refits++;
        ObjectColumns<T> others = new ObjectColumns<>(fitted.rules.likelihood.layout());
        forEachUsed(entry -> {
            if (entry.slot != row.slot) {
                others.add(objectOf(entry));
            }
        });
        PosteriorSamples<T> with = fitted.samples;
        try {
            PosteriorSamples<T> without = new FrozenSample<>(
                            with.model.over(slot -> slot != row.slot), others, new int[0])
                    .fit(
                            Math.min(MOST_REFIT_PARTICLES, with.points.length),
                            evaluator,
                            RandomSource.XO_SHI_RO_256_PP.create((long) row.slot),
                            () -> false);
            Arrays.setAll(
                    row.result.influence(),
                    i -> (with.marginal(i).mean - without.marginal(i).mean) / with.marginal(i).sd);
        } catch (SamplingException unsampled) {
            refits = MOST_REFITS;
        }
    }

    private T objectOf(Entry entry) {
        return fitted.rules.objectOf(entry.detection.object().survey(), entry.measurement());
    }

    private void forEachUsed(Consumer<Entry> action) {
        int[] slot = {0};
        catalog.get().forEach(detection -> {
            Measurement measurement = detection.measurement();
            if (measurement != null && fitted.rules.exclusion(detection.object(), measurement) == null) {
                action.accept(new Entry(slot[0], detection));
            }
            slot[0]++;
        });
    }

    private void inParallel(int count, IntConsumer work) {
        evaluator.forEach(
                (count + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
                task -> IntStream.range(task * ROWS_PER_TASK, Math.min(count, (task + 1) * ROWS_PER_TASK))
                        .forEach(work));
    }
}

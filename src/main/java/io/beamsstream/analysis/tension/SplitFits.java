package io.beamsstream.analysis.tension;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.analysis.posterior.FrozenSample;
import io.beamsstream.analysis.posterior.Marginal;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.sample.Splits;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.sampler.SamplingException;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.commons.rng.UniformRandomProvider;

/** Fits the sides of each split, and tests them against each other, as {@code splits} in the estimate's schema describes it. */
final class SplitFits<T extends FittedObject> {
    /** They give a side's mean to a fifteenth of its error. No tension depends on them. */
    private static final int PARTICLES = 256;

    private final FrozenSample<T> sample;
    private final PosteriorSamples<T> posterior;
    private final List<Splits.Sides> splits;
    private final UniformRandomProvider random;
    private final BooleanSupplier cancelled;

    SplitFits(
            FrozenSample<T> sample,
            PosteriorSamples<T> posterior,
            List<Splits.Sides> splits,
            UniformRandomProvider random,
            BooleanSupplier cancelled) {
        this.sample = sample;
        this.posterior = posterior;
        this.splits = splits;
        this.random = random;
        this.cancelled = cancelled;
    }

    ObjectNode run(Evaluator evaluator) {
        ObjectNode json =
                JsonNodeFactory.instance.objectNode().put("n", sample.objects().size());
        describe(posterior, json);
        ArrayNode list = json.putArray("tests");
        ScoreTest test = new ScoreTest(posterior, evaluator);
        ScoreTest.Whole whole = test.within(sample);
        IdentityHashMap<ObjectNode, Tension> tensions = new IdentityHashMap<>();
        // Both values of a field that has two make one test.
        Set<Set<BitSet>> distinct = new HashSet<>();
        for (Splits.Sides split : splits) {
            ObjectNode entry = list.addObject().put("name", split.name());
            List<FrozenSample<T>> sides =
                    split.slots().stream().map(slots -> sample.only(slots::get)).toList();
            for (int i = 0; i < sides.size(); i++) {
                ObjectNode side = entry.withArrayProperty("sides")
                        .addObject()
                        .put("label", split.labels().get(i))
                        .put("n", sides.get(i).objects().size());
                if (sides.get(i).objects().size() >= Tension.FEWEST_OBJECTS && (i == 0 || !split.leavesOut())) {
                    fit(sides.get(i), evaluator, side);
                }
            }
            if (sides.stream().anyMatch(side -> side.objects().size() < Tension.FEWEST_OBJECTS)) {
                entry.put(
                        "note", "a side has fewer than " + Tension.FEWEST_OBJECTS + " objects, so there is no tension");
                continue;
            }
            boolean coversAll =
                    sides.stream().mapToInt(side -> side.objects().size()).sum()
                            == sample.objects().size();
            Optional<Tension> tension = (coversAll
                            ? whole
                            : test.within(
                                    sample.only(slot -> split.slots().stream().anyMatch(slots -> slots.get(slot)))))
                    .against(
                            Collections.min(
                                    sides,
                                    Comparator.comparingInt(
                                            side -> side.objects().size())),
                            name -> true);
            tension.ifPresent(found -> {
                tensions.put(entry, found);
                distinct.add(Set.copyOf(split.slots()));
            });
            if (tension.isEmpty() || !split.caveat().isEmpty()) {
                entry.put(
                        "note",
                        tension.isEmpty()
                                ? "the sides measure no parameter in common, so there is no tension"
                                : split.caveat());
            }
        }
        tensions.forEach((entry, tension) ->
                entry.set("tension", tension.toJson().put("pValueAmongTried", tension.pValueAmong(distinct.size()))));
        tensions.values().stream()
                .mapToDouble(tension -> tension.pValueAmong(distinct.size()))
                .min()
                .ifPresent(least -> json.put("pValue", least));
        return json.put("tried", distinct.size());
    }

    private void fit(FrozenSample<T> side, Evaluator evaluator, ObjectNode json) {
        try {
            describe(side.fit(PARTICLES, evaluator, random, cancelled), json);
        } catch (SamplingException failure) {
            json.put("failure", SamplingException.reason(failure));
        }
    }

    private static void describe(PosteriorSamples<?> samples, ObjectNode json) {
        ObjectNode parameters = json.putObject("parameters");
        for (int i = 0; i < samples.parameters().size(); i++) {
            if (ScoreTest.isTested(samples.parameters().get(i))) {
                Marginal marginal = samples.marginal(i);
                parameters
                        .putObject(samples.parameters().get(i).name())
                        .put("mean", marginal.mean)
                        .put("sd", marginal.sd);
            }
        }
    }
}

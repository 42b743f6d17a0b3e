package io.beamsstream.analysis.posterior;

import io.beamsstream.Internal;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.SmcSampler;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A model and some objects, as they were at one moment. Any thread may use it.
 *
 * @param slots of each of the objects, in the catalogue
 */
@Internal
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record FrozenSample<T extends FittedObject>(PosteriorModel<T> model, ObjectColumns<T> objects, int[] slots) {
    /** Particles with this effective share are not worth another refresh. */
    private static final double EVEN_SHARE = 0.7;

    public FrozenSample<T> only(IntPredicate wanted) {
        int[] rows = IntStream.range(0, slots.length)
                .filter(row -> wanted.test(slots[row]))
                .toArray();
        ObjectColumns<T> kept = objects.sameLayout(List.of());
        IntStream.of(rows).forEach(row -> kept.add(objects.get(row)));
        return new FrozenSample<>(
                model.over(wanted),
                kept,
                IntStream.of(rows).map(row -> slots[row]).toArray());
    }

    /** Its posterior, from nothing. It throws a {@link CancellationException} once it is cancelled. */
    public PosteriorSamples<T> fit(
            int leastParticles, Evaluator evaluator, UniformRandomProvider random, BooleanSupplier cancelled) {
        SamplingStrategy strategy = SamplingStrategy.of(model);
        int particles = Math.max(leastParticles, strategy.fewestParticles());
        SamplerRun<T> run = new SamplerRun<>(
                new LogLikelihoods<>(model, evaluator, cancelled), strategy.move(), random, done -> {});
        SmcSampler sampler = strategy.build(run, objects, particles);
        if (sampler.size() < particles || sampler.effectiveSize() < EVEN_SHARE * particles) {
            run.refresh(sampler, objects, particles);
        }
        return new PosteriorSamples<>(model, sampler.points(), sampler.weights(), sampler.logLikelihoods());
    }
}

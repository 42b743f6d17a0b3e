package io.beamsstream.analysis.tension;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.posterior.FrozenSample;
import io.beamsstream.analysis.posterior.PosteriorDefinition;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.posterior.SamplingContext;
import io.beamsstream.analysis.posterior.UpdateMode;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.FittedObject;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps one analysis's splits current. In the service they are fitted in the background, in rounds, and no estimate waits for them. */
@Internal
public final class SplitRounds<T extends FittedObject> {
    /** So they take a fifth of the background's time at most. */
    private static final int REST_PER_WORK = 4;

    private static final Duration LEAST_REST = Duration.ofSeconds(2);

    private final Sample<T> sample;
    private final PosteriorDefinition<T> definition;
    private final SamplingContext context;
    private @Nullable CompletableFuture<ObjectNode> running;
    private @Nullable ObjectNode last;
    private @Nullable String failure;
    private long changesTaken = -1;
    private long began;
    private long restsUntil = System.nanoTime();
    private volatile boolean abandoned;

    public SplitRounds(Sample<T> sample, PosteriorDefinition<T> definition, SamplingContext context) {
        this.sample = sample;
        this.definition = definition;
        this.context = context;
    }

    /** Whether a round should start or has ended. None starts until the posterior is {@code upToDate} with every object. */
    public boolean isOverdue(boolean upToDate) {
        return running != null
                ? running.isDone()
                : upToDate && isOutdated() && !context.awaits(UpdateMode.LIVE) && System.nanoTime() - restsUntil > 0;
    }

    /** Collects a round that has ended, and starts one that is due. */
    public void maintain(boolean upToDate, UpdateMode mode, Supplier<PosteriorSamples<T>> posterior) {
        if (running != null && (running.isDone() || mode == UpdateMode.FINAL)) {
            try {
                last = running.join();
                failure = null;
            } catch (CompletionException e) {
                last = null;
                failure = String.valueOf(e.getCause());
            }
            running = null;
            restsUntil =
                    System.nanoTime() + Math.max(LEAST_REST.toNanos(), REST_PER_WORK * (System.nanoTime() - began));
        }
        if (mode == UpdateMode.FINAL && upToDate && isOutdated()) {
            last = next(posterior.get()).run(context.evaluator);
        } else if (running == null && mode != UpdateMode.CATCHING_UP && isOverdue(upToDate)) {
            began = System.nanoTime();
            running = context.aside(next(posterior.get())::run);
        }
    }

    public void describe(ObjectNode estimate, Consumer<String> warnings) {
        if (failure != null) {
            warnings.accept("the splits could not be fitted: " + failure);
        }
        if (last == null) {
            return;
        }
        estimate.set("splits", last);
        for (JsonNode test : last.path("tests")) {
            double chance = test.at("/tension/pValueAmongTried").asDouble(1);
            if (chance < Tension.ALARMING) {
                warnings.accept(String.format(
                        Locale.ROOT,
                        "the sides of the split %s disagree by %.1f sigma (p = %.2g, allowing for the number of splits)",
                        UserText.quote(test.path("name").asText()),
                        test.at("/tension/sigmas").asDouble(),
                        chance));
            }
        }
    }

    public void abandon() {
        abandoned = true;
    }

    private boolean isOutdated() {
        return sample.splits.areAsked()
                && sample.splits.changes() != changesTaken
                && (last != null || !sample.objects.isEmpty());
    }

    private SplitFits<T> next(PosteriorSamples<T> posterior) {
        changesTaken = sample.splits.changes();
        return new SplitFits<>(
                new FrozenSample<>(definition.model(), sample.objects.snapshot(), sample.slotsByRow()),
                posterior,
                sample.sides(),
                context.random(definition.name() + " splits", sample.objects.size()),
                () -> abandoned);
    }
}

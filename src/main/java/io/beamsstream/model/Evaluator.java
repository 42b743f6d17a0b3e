package io.beamsstream.model;

import io.beamsstream.Internal;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.model.parameter.ParameterValues;
import io.beamsstream.model.vector.KernelChoice;
import io.beamsstream.sampler.LogLikelihood;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * Runs the kernel on several threads. Threads share out particles and never objects, so each sum is added up in one
 * order, and results do not depend on how many threads there are.
 */
public final class Evaluator implements AutoCloseable {
    /** Particles that visit a block while it is in cache: enough to hide the cost of fetching it from memory. */
    private static final int GROUP = 16;

    private final ExecutorService pool = Executors.newCachedThreadPool(Evaluator::daemon);
    private final ExecutorService queue = Executors.newSingleThreadExecutor(Evaluator::daemon);
    private final int threads;

    public Evaluator(int threads) {
        this.threads = threads;
    }

    /** The line that tells users which kernel is in use. */
    public String description() {

        return "Likelihood kernel: " + KernelChoice.BEST.description() + " on " + threads
                + (threads == 1 ? " thread" : " threads");
    }

    /**
     * The likelihood of whatever the diagram holds at the time of each call.
     *
     * @deprecated as {@link BeamsModel} is
     */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester") // Its body is not for users to copy.
    public LogLikelihood likelihood(BeamsModel model, HubbleDiagram diagram) {
        return likelihood(model.model, diagram.columns);
    }

    /** The likelihood of whatever objects the list holds at the time of each call. */
    @Internal
    public <T extends FittedObject> LogLikelihood likelihood(PosteriorModel<T> model, ObjectColumns<T> objects) {
        return LogLikelihood.withGradient((points, weight, gradients) -> {
            double[] sums = new double[points.length];
            if (!objects.isEmpty()) {
                forEachGroup(points.length, (from, to) -> {
                    if (gradients == null) {
                        addUp(model, objects, points, from, to, sums);
                    } else {
                        GradientSum[] group = addUpWithGradients(model, objects, points, from, to, sums);
                        for (int i = from; i < to; i++) {
                            group[i - from].report(model.prior().into(gradients[i], weight, points[i]));
                        }
                    }
                });
            }
            return sums;
        });
    }

    /** The product of the model's factors. */
    @Internal
    public LogLikelihood factors(PosteriorModel<?> model) {
        return LogLikelihood.withGradient((points, weight, gradients) -> {
            double[] sums = new double[points.length];
            for (Factor factor : model.factors()) {
                forEachGroup(points.length, (from, to) -> {
                    for (int i = from; i < to; i++) {
                        ParameterValues values = model.prior().values(points[i]);
                        sums[i] += factor.logLikelihood(values);
                        if (gradients != null) {
                            factor.differentiate(values, model.prior().into(gradients[i], weight, points[i]));
                        }
                    }
                });
            }
            return sums;
        });
    }

    /** Runs independent tasks, numbered from 0, on the same threads. */
    public void forEach(int tasks, IntConsumer task) {
        AtomicInteger next = new AtomicInteger();
        Runnable share = () -> {
            for (int each = next.getAndIncrement(); each < tasks; each = next.getAndIncrement()) {
                task.accept(each);
            }
        };
        // The caller works too, and so a short job is over before another thread has woken.
        List<CompletableFuture<Void>> helpers = new ArrayList<>();
        while (helpers.size() + 1 < Math.min(threads, tasks)) {
            helpers.add(CompletableFuture.runAsync(share, pool));
        }
        share.run();
        helpers.forEach(CompletableFuture::join);
    }

    /** Starts work that uses this evaluator, after any such work that came before it. */
    public <T> CompletableFuture<T> later(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, queue);
    }

    @Override
    public void close() {
        queue.shutdownNow();
        pool.shutdown();
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "beams-likelihood");
        thread.setDaemon(true);
        return thread;
    }

    private interface Group {
        void evaluate(int from, int to);
    }

    private void forEachGroup(int points, Group group) {
        forEach(
                (points + GROUP - 1) / GROUP,
                task -> group.evaluate(task * GROUP, Math.min(points, (task + 1) * GROUP)));
    }

    private static GradientSum[] addUpWithGradients(
            PosteriorModel<?> model, ObjectColumns<?> objects, double[][] points, int from, int to, double[] sums) {
        GradientSum[] group = new GradientSum[to - from];
        Arrays.setAll(group, i -> model.at(points[from + i]).gradient());
        for (Block block : objects.blocks()) {
            for (int i = 0; i < group.length; i++) {
                sums[from + i] += group[i].add(block);
            }
        }
        return group;
    }

    private static void addUp(
            PosteriorModel<?> model, ObjectColumns<?> objects, double[][] points, int from, int to, double[] sums) {
        ModelAtPoint<?>[] group = new ModelAtPoint<?>[to - from];
        Arrays.setAll(group, i -> model.at(points[from + i]));
        for (Block block : objects.blocks()) {
            for (int i = 0; i < group.length; i++) {
                sums[from + i] += group[i].logLikelihood(block);
            }
        }
    }
}

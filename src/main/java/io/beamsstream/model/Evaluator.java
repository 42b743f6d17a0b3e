package io.beamsstream.model;

import io.beamsstream.sampler.LogLikelihood;
import java.util.Arrays;
import java.util.concurrent.ForkJoinPool;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * Runs the kernel on several threads. Threads share out particles and never objects, so each sum is added up in one
 * order, and results do not depend on how many threads there are.
 */
public final class Evaluator implements AutoCloseable {
    /** Particles that visit a block while it is in cache: enough to hide the cost of fetching it from memory. */
    private static final int GROUP = 32;

    private final KernelChoice choice = KernelChoice.best();
    private final ThreadLocal<Kernel> kernels = ThreadLocal.withInitial(choice.factory());
    private final ForkJoinPool pool;

    public Evaluator(int threads) {
        pool = new ForkJoinPool(threads);
    }

    /** The line that tells users which kernel is in use. */
    public String description() {
        int threads = pool.getParallelism();
        return "Likelihood kernel: " + choice.description() + " on " + threads
                + (threads == 1 ? " thread" : " threads");
    }

    /** The likelihood of whatever the diagram holds at the time of each call. */
    public LogLikelihood likelihood(BeamsModel model, HubbleDiagram diagram) {
        return points -> {
            double[] sums = new double[points.length];
            if (!diagram.isEmpty()) {
                int groups = (points.length + GROUP - 1) / GROUP;
                forEach(groups, group -> evaluateGroup(model, diagram, points, group * GROUP, sums));
            }
            return sums;
        };
    }

    /** Runs independent tasks, numbered from 0, on the same threads. */
    public void forEach(int tasks, IntConsumer task) {
        if (tasks == 1) {
            task.accept(0);
        } else {
            pool.submit(() -> IntStream.range(0, tasks).parallel().forEach(task))
                    .join();
        }
    }

    @Override
    public void close() {
        pool.shutdown();
    }

    private void evaluateGroup(BeamsModel model, HubbleDiagram diagram, double[][] points, int first, double[] sums) {
        Hypothesis[] hypotheses = new Hypothesis[Math.min(GROUP, points.length - first)];
        Arrays.setAll(hypotheses, i -> model.at(points[first + i]));
        Kernel kernel = kernels.get();
        for (Block block : diagram.blocks) {
            for (int i = 0; i < hypotheses.length; i++) {
                sums[first + i] += kernel.logLikelihood(hypotheses[i], block);
            }
        }
    }
}

package io.beamsstream.analysis.posterior;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.MetropolisChain;
import io.beamsstream.sampler.SpectralTest;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A posterior sampled afresh by one Metropolis-Hastings chain whenever it is wanted. */
@Internal
public final class ChainPosterior<T extends FittedObject> implements Posterior<T> {
    /** Thinned to this, a chain of a few thousand effective samples loses nothing. */
    private static final int KEPT_SAMPLES = 16_384;

    private final Target<T> target;
    private final SamplingContext context;
    private @Nullable MetropolisChain chain;
    private long generation;

    public ChainPosterior(Target<T> target, SamplingContext context) {
        this.target = target;
        this.context = context;
    }

    @Override
    public void absorb(ObjectColumns<T> added, ObjectColumns<T> removed, UpdateMode mode) {
        chain = null;
        generation++;
    }

    @Override
    public int objects() {
        return target.objects().size();
    }

    @Override
    public void maintain(UpdateMode mode, long deadline) {
        if (mode == UpdateMode.FINAL) {
            chain();
        }
    }

    @Override
    public boolean isOverdue() {
        return false;
    }

    @Override
    public long generation() {
        return generation;
    }

    @Override
    public PosteriorSamples<T> samples() {
        MetropolisChain run = chain();
        int count = Math.min(KEPT_SAMPLES, run.length());
        int stride = run.length() / count;
        double[][] points = new double[count][];
        double[] weights = new double[count];
        double[] logLikelihoods = new double[count];
        Arrays.setAll(points, i -> run.point(i * stride));
        Arrays.fill(weights, 1.0 / count);
        Arrays.setAll(logLikelihoods, i -> run.logLikelihood(i * stride));
        return new PosteriorSamples<>(target.model(), points, weights, logLikelihoods);
    }

    @Override
    public void describe(ObjectNode estimate) {
        MetropolisChain run = chain();
        ObjectNode spectra = estimate.putObject("diagnostics")
                .put("sampler", SamplerSpec.Method.METROPOLIS.toString())
                .put("ess", run.effectiveSize())
                .put("refreshes", 0)
                .put("acceptance", run.acceptance())
                .put("steps", run.length())
                .put("converged", run.hasConverged())
                .putObject("spectralTest");
        for (int i = 0; i < run.tests().size(); i++) {
            SpectralTest test = run.tests().get(i);
            spectra.putObject(target.model().prior().free().get(i).name())
                    .put("jStar", test.turnover())
                    .put("r", test.varianceRatio());
        }
    }

    private MetropolisChain chain() {
        if (chain == null) {
            chain = new MetropolisChain(
                    target.model().prior(),
                    new LogLikelihoods<>(target.model(), context.evaluator()).holding(target.objects()),
                    context.sampler().particles(),
                    context.random(target.name(), generation));
        }
        return chain;
    }
}

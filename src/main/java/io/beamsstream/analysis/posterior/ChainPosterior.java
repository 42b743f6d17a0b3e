package io.beamsstream.analysis.posterior;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.model.BeamsModel;
import io.beamsstream.model.HubbleDiagram;
import io.beamsstream.sampler.MetropolisChain;
import io.beamsstream.sampler.SpectralTest;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A posterior sampled afresh by one Metropolis-Hastings chain whenever it is wanted. */
@Internal
public final class ChainPosterior implements Posterior {
    /** Thinned to this, a chain of a few thousand effective samples loses nothing. */
    private static final int KEPT_SAMPLES = 16_384;

    private final String name;
    private final BeamsModel model;
    private final HubbleDiagram diagram;
    private final SamplingContext context;
    private @Nullable MetropolisChain chain;
    private long generation;

    public ChainPosterior(String name, BeamsModel model, HubbleDiagram diagram, SamplingContext context) {
        this.name = name;
        this.model = model;
        this.diagram = diagram;
        this.context = context;
    }

    @Override
    public void absorb(HubbleDiagram added, HubbleDiagram removed, UpdateMode pace) {
        chain = null;
        generation++;
    }

    @Override
    public void maintain(UpdateMode pace) {
        if (pace == UpdateMode.FINAL) {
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
    public PosteriorSamples samples() {
        MetropolisChain run = chain();
        int count = Math.min(KEPT_SAMPLES, run.length());
        int stride = run.length() / count;
        double[][] points = new double[count][];
        double[] weights = new double[count];
        double[] logLikelihoods = new double[count];
        Arrays.setAll(points, i -> run.point(i * stride));
        Arrays.fill(weights, 1.0 / count);
        Arrays.setAll(logLikelihoods, i -> run.logLikelihood(i * stride));
        return new PosteriorSamples(model, points, weights, logLikelihoods);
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
            spectra.putObject(model.names().get(i))
                    .put("jStar", test.turnover())
                    .put("r", test.varianceRatio());
        }
    }

    private MetropolisChain chain() {
        if (chain == null) {
            chain = new MetropolisChain(
                    model,
                    context.evaluator().likelihood(model, diagram),
                    context.sampler().particles(),
                    context.random(name, generation));
        }
        return chain;
    }
}

package io.beamsstream.analysis.posterior;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.model.FittedObject;
import io.beamsstream.sampler.MetropolisChain;
import io.beamsstream.sampler.SpectralTest;
import java.util.Arrays;

/** Samples a posterior once, by a plain Metropolis-Hastings chain, as an independent check on the particles. */
@Internal
public final class MetropolisCheck {
    /** Thinned to this, a chain of a few thousand effective samples loses nothing. */
    private static final int KEPT_SAMPLES = 16_384;

    private MetropolisCheck() {}

    public static <T extends FittedObject> Posterior<T> run(
            PosteriorDefinition<T> definition, SamplingContext context) {
        MetropolisChain chain = new MetropolisChain(
                definition.model().prior(),
                new LogLikelihoods<>(definition.model(), context.evaluator).holding(definition.objects()),
                context.sampler.particles(),
                context.random(definition.name(), 0));
        int count = Math.min(KEPT_SAMPLES, chain.length());
        int stride = chain.length() / count;
        double[][] points = new double[count][];
        double[] weights = new double[count];
        double[] logLikelihoods = new double[count];
        Arrays.setAll(points, i -> chain.point(i * stride));
        Arrays.fill(weights, 1.0 / count);
        Arrays.setAll(logLikelihoods, i -> chain.logLikelihood(i * stride));
        PosteriorSamples<T> samples = new PosteriorSamples<>(definition.model(), points, weights, logLikelihoods);

        ObjectNode fields = JsonNodeFactory.instance.objectNode();
        ObjectNode spectra = fields.putObject("diagnostics")
                .put("sampler", SamplerSpec.Method.METROPOLIS.toString())
                .put("ess", chain.effectiveSize())
                .put("refreshes", 0)
                .put("acceptance", chain.acceptance())
                .put("steps", chain.length())
                .put("converged", chain.hasConverged())
                .putObject("spectralTest");
        for (int i = 0; i < chain.tests().size(); i++) {
            SpectralTest test = chain.tests().get(i);
            spectra.putObject(samples.parameters().get(i).name())
                    .put("jStar", test.turnover())
                    .put("r", test.varianceRatio());
        }
        return new Posterior<>(samples, definition.objects().size(), 0, fields);
    }
}

package io.beamsstream.model.external;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.matrix.Whitening;
import io.beamsstream.model.Factor;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Stream;
import org.hipparchus.util.MathArrays;

/** A probe that measures a few numbers with Gaussian errors. Its predictions must be smooth, since it differences them. */
abstract class GaussianProbe implements Factor {
    /** Every parameter that a probe reads is from 0.01 to 100, and known to no better than this. */
    private static final double DIFFERENCE = 1e-5;

    final CosmologyParameters cosmology;

    private final String name;
    private final double[] measured;
    private final Whitening whitening;
    private final double logPeak;

    GaussianProbe(String name, CosmologyParameters cosmology, double[] measured, Whitening whitening) {
        this.name = name;
        this.cosmology = cosmology;
        this.measured = measured;
        this.whitening = whitening;
        logPeak = whitening.logPeak();
    }

    abstract double[] predict(ParameterValues values);

    /** Those that its predictions depend on, besides the cosmology's. */
    abstract List<Parameter> alsoReads();

    @Override
    public final boolean isProbe() {
        return true;
    }

    @Override
    public final double[] pulls(ParameterValues values) {
        double[] residuals = MathArrays.ebeSubtract(measured, predict(values));
        whitening.apply(new double[][] {residuals});
        return residuals;
    }

    @Override
    public final double logLikelihood(ParameterValues values) {
        double[] pulls = pulls(values);
        return logPeak - Whitening.dot(pulls, pulls, pulls.length) / 2;
    }

    @Override
    public final void differentiate(ParameterValues values, ObjDoubleConsumer<Parameter> derivatives) {
        Stream.concat(cosmology.parameters().stream(), alsoReads().stream())
                .filter(parameter -> !parameter.equals(CosmologyParameters.H0))
                .forEach(parameter -> derivatives.accept(
                        parameter,
                        (logLikelihood(values.plus(parameter, DIFFERENCE))
                                        - logLikelihood(values.plus(parameter, -DIFFERENCE)))
                                / (2 * DIFFERENCE)));
    }

    @Override
    public final void describe(ObjectNode estimate, Consumer<String> warnings) {
        estimate.withArrayProperty("probes").add(name);
    }
}

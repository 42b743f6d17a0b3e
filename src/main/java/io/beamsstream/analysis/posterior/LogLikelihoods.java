package io.beamsstream.analysis.posterior;

import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.columns.ObjectColumns;
import io.beamsstream.sampler.LogLikelihood;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * The terms of a model as the sampler takes them.
 *
 * @param cancelled asked before each pass over the objects, which it can turn into a {@link CancellationException}
 */
record LogLikelihoods<T extends FittedObject>(PosteriorModel<T> model, Evaluator evaluator, BooleanSupplier cancelled) {
    LogLikelihoods(PosteriorModel<T> model, Evaluator evaluator) {
        this(model, evaluator, () -> false);
    }

    LogLikelihood of(ObjectColumns<T> objects) {
        LogLikelihood likelihood = evaluator.likelihood(model, objects);
        return LogLikelihood.withGradient((points, weight, gradients) -> {
            if (cancelled.getAsBoolean()) {
                throw new CancellationException();
            }
            return likelihood.at(points, weight, gradients);
        });
    }

    LogLikelihood ofChange(ObjectColumns<T> added, ObjectColumns<T> removed) {
        return of(added).minus(of(removed));
    }

    /** All of the posterior but its prior: these objects, and the factors. */
    LogLikelihood holding(ObjectColumns<T> objects) {
        return of(objects).plus(1, evaluator.factors(model));
    }
}

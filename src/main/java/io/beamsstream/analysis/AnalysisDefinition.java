package io.beamsstream.analysis;

import io.beamsstream.Internal;
import io.beamsstream.analysis.selection.Selection;
import io.beamsstream.model.Factor;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.ModelSpec;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.distance.DistanceLikelihood;
import io.beamsstream.model.population.PopulationLikelihood;
import io.beamsstream.sampler.gradient.HamiltonianMove;
import io.beamsstream.sampler.move.MetropolisMove;
import io.beamsstream.sampler.smc.Move;
import java.util.List;
import java.util.function.Function;

/**
 * An analysis's settings, with the parts that they call for. This is the one place that chooses those parts: the rest of
 * the engine sees only their interfaces.
 *
 * @param likelihoods makes the likelihood of the analysis's own model, and of each rival
 */
@Internal
public record AnalysisDefinition<T extends FittedObject>(
        AnalysisSpec spec, Function<ModelSpec, Likelihood<T>> likelihoods, List<Factor> factors, Move move) {
    public static AnalysisDefinition<?> of(AnalysisSpec spec) {
        SampleSpec sample = spec.sample();
        var reading = new PopulationLikelihood.Reading(
                sample.alpha(), sample.beta(), sample.massSplit(), sample.peculiarVelocity());
        return switch (spec.model().likelihood()) {
            case DISTANCE -> new AnalysisDefinition<>(spec, DistanceLikelihood::new, List.of(), MetropolisMove::apply);
            case POPULATION ->
                new AnalysisDefinition<>(
                        spec, model -> new PopulationLikelihood(model, reading), List.of(), HamiltonianMove::apply);
        };
    }

    /** The analysis's own model first, then its rivals. */
    public List<PosteriorModel<T>> models() {
        return spec.modelSpecs().stream().map(this::model).toList();
    }

    public Selection<T> selection() {
        return new Selection<>(spec, likelihoods.apply(spec.model()));
    }

    PosteriorModel<T> model(ModelSpec model) {
        return new PosteriorModel<>(likelihoods.apply(model), factors, model.priors());
    }
}

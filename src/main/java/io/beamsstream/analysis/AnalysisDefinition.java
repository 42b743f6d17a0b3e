package io.beamsstream.analysis;

import io.beamsstream.Internal;
import io.beamsstream.analysis.selection.Sample;
import io.beamsstream.analysis.selection.Selection;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.model.Factor;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.ModelSpec;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.covariance.CorrelatedObjects;
import io.beamsstream.model.covariance.CovarianceFactor;
import io.beamsstream.model.covariance.PublishedCovariance;
import io.beamsstream.model.distance.DistanceLikelihood;
import io.beamsstream.model.distance.DistanceObservable;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.population.PopulationLikelihood;
import io.beamsstream.model.population.SaltObservables;
import io.beamsstream.model.systematics.Observables;
import io.beamsstream.model.systematics.ShiftedLikelihood;
import io.beamsstream.model.systematics.Systematics;
import io.beamsstream.sampler.gradient.HamiltonianMove;
import io.beamsstream.sampler.move.MetropolisMove;
import io.beamsstream.sampler.smc.Move;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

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
            case DISTANCE ->
                withShifts(spec, DistanceLikelihood::new, new DistanceObservable(sample.alpha(), sample.beta()));
            case POPULATION ->
                withShifts(
                        spec,
                        model -> new PopulationLikelihood(model, reading),
                        new SaltObservables(
                                sample.alpha(),
                                sample.beta(),
                                !spec.model().population().photometric().isEmpty()));
        };
    }

    /**
     * For a catalogue that will not change, under the distance likelihood with no mixture and with total errors.
     *
     * @param rowOfSlot the row of the covariance for each of the catalogue's objects
     */
    public static AnalysisDefinition<?> of(
            AnalysisSpec spec, PublishedCovariance covariance, Catalog catalog, int[] rowOfSlot) {
        Sample<Supernova> sample = new Sample<>(new Selection<>(spec, new DistanceLikelihood(spec.model())), catalog);
        sample.takeInCatalog();
        Systematics systematics = spec.model().systematics();
        var observable =
                new DistanceObservable(spec.sample().alpha(), spec.sample().beta());
        List<CovarianceFactor.Row> rows = new ArrayList<>();
        for (int slot = 0; slot < catalog.size(); slot++) {
            Supernova supernova = sample.at(slot);
            if (supernova != null) {
                rows.add(new CovarianceFactor.Row(
                        rowOfSlot[slot],
                        supernova,
                        observable.project(catalog.at(slot).shifts(), systematics.names())));
            }
        }
        return of(spec).heldBy(new CovarianceFactor(
                covariance, new CosmologyParameters(spec.model()), systematics.amplitudes(), rows));
    }

    private static <U extends FittedObject> AnalysisDefinition<?> withShifts(
            AnalysisSpec spec, Function<ModelSpec, Likelihood<U>> unshifted, Observables<U> observables) {
        Systematics systematics = spec.model().systematics();
        return systematics.patterns().isEmpty()
                ? withProbes(spec, unshifted)
                : withProbes(spec, model -> new ShiftedLikelihood<>(unshifted.apply(model), observables, systematics));
    }

    private static <U extends FittedObject> AnalysisDefinition<U> withProbes(
            AnalysisSpec spec, Function<ModelSpec, Likelihood<U>> likelihoods) {
        return new AnalysisDefinition<>(
                spec,
                likelihoods,
                spec.model().probes().factors(new CosmologyParameters(spec.model())),
                likelihoods.apply(spec.model()).hasGradient() ? HamiltonianMove::apply : MetropolisMove::apply);
    }

    private AnalysisDefinition<T> heldBy(Factor allObjects) {
        return new AnalysisDefinition<>(
                spec,
                likelihoods.andThen(CorrelatedObjects::new),
                Stream.concat(factors.stream(), Stream.of(allObjects)).toList(),
                move);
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

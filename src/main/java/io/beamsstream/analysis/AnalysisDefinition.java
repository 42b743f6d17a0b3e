package io.beamsstream.analysis;

import io.beamsstream.Internal;
import io.beamsstream.analysis.posterior.SamplingStrategy;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.analysis.sample.SampleRules;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Contents;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.Factor;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.Likelihood;
import io.beamsstream.model.LikelihoodForm;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.biascor.BiasCorrection;
import io.beamsstream.model.biascor.OffsetErrors;
import io.beamsstream.model.classifier.ClassifiedLikelihood;
import io.beamsstream.model.covariance.CorrelatedObjects;
import io.beamsstream.model.covariance.CovarianceFactor;
import io.beamsstream.model.covariance.PublishedCovariance;
import io.beamsstream.model.distance.DistanceForm;
import io.beamsstream.model.external.OtherProbes;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.settings.Settings;
import io.beamsstream.model.systematics.Observables;
import io.beamsstream.model.systematics.ShiftedLikelihood;
import io.beamsstream.model.systematics.Systematics;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
        AnalysisSpec spec,
        Function<Settings, Likelihood<T>> likelihoods,
        List<Factor> factors,
        Function<PosteriorModel<?>, SamplingStrategy> strategies) {
    public static AnalysisDefinition<?> of(AnalysisSpec spec) {
        return withShifts(spec, spec.likelihood());
    }

    /**
     * For a catalogue that will not change, under the distance likelihood with no mixture and with total errors.
     *
     * @param rowOfSlot the row of the covariance for each of the catalogue's objects
     */
    public static AnalysisDefinition<?> of(
            AnalysisSpec spec, PublishedCovariance covariance, Catalog catalog, int[] rowOfSlot) {
        DistanceForm form = DistanceForm.INSTANCE;
        Sample<Supernova> sample = new Sample<>(
                new SampleRules<>(
                        spec.settings(),
                        form,
                        form.likelihood(spec.settings(), spec.contents(), new CosmologyParameters(spec.settings()))),
                catalog);
        sample.takeInCatalog();
        List<String> systematics = List.copyOf(spec.contents().systematics());
        Observables<Supernova> observable = form.observables(spec.settings(), spec.contents());
        List<CovarianceFactor.Row> rows = new ArrayList<>();
        for (int slot = 0; slot < catalog.size(); slot++) {
            Supernova supernova = sample.at(slot);
            if (supernova != null) {
                rows.add(new CovarianceFactor.Row(
                        slot,
                        rowOfSlot[slot],
                        supernova,
                        observable.project(catalog.at(slot).shifts(), systematics)));
            }
        }
        return of(spec.with(PublishedCovariance.GIVEN, Optional.of(covariance)))
                .heldBy(new CovarianceFactor(
                        covariance,
                        new CosmologyParameters(spec.settings()),
                        Systematics.amplitudes(systematics),
                        rows));
    }

    private static <U extends FittedObject> AnalysisDefinition<?> withShifts(
            AnalysisSpec spec, LikelihoodForm<U> form) {
        Contents contents = spec.contents();
        BiasCorrection correction = spec.correction();
        CosmologyParameters cosmology = new CosmologyParameters(
                spec.settings(),
                correction == null ? List.of() : new OffsetErrors(correction, spec.settings()).modes());
        List<String> patterns = spec.get(Systematics.PATTERNS);
        return patterns.isEmpty()
                ? withClassifiers(spec, settings -> form.likelihood(settings, contents, cosmology))
                : withClassifiers(
                        spec,
                        settings -> new ShiftedLikelihood<>(
                                form.likelihood(settings, contents, cosmology),
                                form.observables(settings, contents),
                                List.copyOf(contents.systematics()),
                                patterns));
    }

    private static <U extends FittedObject> AnalysisDefinition<?> withClassifiers(
            AnalysisSpec spec, Function<Settings, Likelihood<U>> likelihoods) {
        List<String> classifiers = List.copyOf(spec.contents().classifiers());
        return classifiers.isEmpty()
                ? withProbes(spec, likelihoods)
                : withProbes(spec, settings -> new ClassifiedLikelihood<>(likelihoods.apply(settings), classifiers));
    }

    private static <U extends FittedObject> AnalysisDefinition<U> withProbes(
            AnalysisSpec spec, Function<Settings, Likelihood<U>> likelihoods) {
        return new AnalysisDefinition<>(spec, likelihoods, OtherProbes.factors(spec.settings()), SamplingStrategy::of);
    }

    private AnalysisDefinition<T> heldBy(Factor allObjects) {
        return new AnalysisDefinition<>(
                spec,
                likelihoods.andThen(CorrelatedObjects::new),
                Stream.concat(factors.stream(), Stream.of(allObjects)).toList(),
                strategies);
    }

    /** The analysis's own model first, then its rivals. */
    public List<PosteriorModel<T>> models() {
        return spec.forms().stream().map(this::model).toList();
    }

    public SampleRules<T> rules() {
        return new SampleRules<>(spec.settings(), spec.likelihood(), likelihoods.apply(spec.settings()));
    }

    PosteriorModel<T> model(ContaminantForm form) {
        return new PosteriorModel<>(likelihoods.apply(spec.settingsOf(form)), factors, spec.get(JointPrior.PRIORS));
    }

    /** The names of one posterior's parameters, fixed ones included. */
    List<String> parameters(ContaminantForm form) {
        return Stream.concat(Stream.of(likelihoods.apply(spec.settingsOf(form))), factors.stream())
                .flatMap(part -> part.parameters().stream())
                .map(Parameter::name)
                .toList();
    }
}

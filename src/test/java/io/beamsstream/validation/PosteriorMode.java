package io.beamsstream.validation;

import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.parameter.JointPrior;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.gradient.LaplaceApproximation;
import io.beamsstream.sampler.gradient.ModeSearch;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.PopulationMock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.apache.commons.rng.simple.RandomSource;

/** A {@link FittedSurvey}'s posterior under the population likelihood, without sampling. */
record PosteriorMode(JointPrior prior, LaplaceApproximation gaussian, int objects) {
    /** The search starts on this many objects. */
    private static final int FIRST_OBJECTS = 2048;

    static PosteriorMode of(Path table, String options) throws IOException {
        return of(table, options, measurement -> true);
    }

    static PosteriorMode of(Path table, String options, Predicate<Measurement> isUsed) throws IOException {
        List<AnalysisSpec> analyses = Cli.analyses(PopulationMock.OPTIONS, options);
        Catalog catalog = new Catalog(AnalysisSpec.cutFields(analyses));
        Files.readAllLines(table).stream()
                .map(Detections::parse)
                .filter(each -> isUsed.test(each.measurement()))
                .forEach(catalog::apply);
        return of(AnalysisDefinition.of(analyses.get(0).among(catalog.contents())), catalog);
    }

    double mode(String parameter) {
        return gaussian.mode(prior.coordinateOf(parameter));
    }

    double sd(String parameter) {
        return gaussian.sd(prior.coordinateOf(parameter));
    }

    static <T extends FittedObject> PosteriorMode of(AnalysisDefinition<T> definition, Catalog catalog) {
        Sample<T> sample = new Sample<>(definition.rules(), catalog);
        sample.takeInCatalog();
        PosteriorModel<T> model = definition.models().get(0);
        int count = sample.objects.size();
        ModeSearch search = new ModeSearch(model.prior(), RandomSource.XO_SHI_RO_256_PP.create(1L));
        double[] rough = search.highest(
                Engine.EVALUATOR.likelihood(
                        model, sample.objects.sameLayout(sample.objects.subList(0, Math.min(count, FIRST_OBJECTS)))),
                1);
        LogLikelihood all = Engine.EVALUATOR.likelihood(model, sample.objects);
        return new PosteriorMode(
                model.prior(), new LaplaceApproximation(model.prior(), all, search.near(rough, all)), count);
    }
}

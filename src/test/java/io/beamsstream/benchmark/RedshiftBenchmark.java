package io.beamsstream.benchmark;

import static io.beamsstream.benchmark.Rates.perSecond;

import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.cli.Cli;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.gradient.ModeSearch;
import io.beamsstream.simulation.Departures;
import io.beamsstream.simulation.LightCurveSpec;
import io.beamsstream.simulation.LightCurveSurvey;
import io.beamsstream.simulation.PhotometricHosts;
import io.beamsstream.simulation.SimulatedObject;
import io.beamsstream.simulation.Truth;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.RealCurves;
import io.beamsstream.validation.FittedSurvey;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;

/** What a photometric redshift costs, against the same supernovae with spectra. */
class RedshiftBenchmark {
    private static final int ROUNDS = 3;
    private static final int PARTICLES = 256;

    private final Salt3Fitter fitter = RealCurves.fitter();
    private final List<SimulatedObject> survey = LightCurveSurvey.draw(
                    new LightCurveSpec(2000, Truth.standard(), 300, 1000, Departures.NONE),
                    fitter,
                    RandomSource.XO_SHI_RO_256_PP.create(1L))
            .filter(object -> object.confirmed() == Confirmation.UNCONFIRMED)
            .toList();
    private final List<SimulatedObject> photometric = new PhotometricHosts(0.03, 0, 0, 0.03, 0)
            .appliedTo(survey.stream(), 1)
            .toList();

    /** In objects a second. */
    private record Round(double fixed, double overRedshift) {}

    @Test
    void fits() throws Exception {
        print(
                "Light-curve fit, one thread",
                new Rounds<>(
                        ROUNDS,
                        () -> new Round(
                                perSecond(() -> fit(survey).size()),
                                perSecond(() -> fit(photometric).size()))));
    }

    @Test
    void likelihood() throws Exception {
        try (Evaluator evaluator = new Evaluator(1)) {
            for (boolean gradient : List.of(false, true)) {
                Rates.Work fixed = passOver(survey, evaluator, gradient);
                Rates.Work overRedshift = passOver(photometric, evaluator, gradient);
                print(
                        gradient ? "Likelihood and gradient" : "Likelihood",
                        new Rounds<>(ROUNDS, () -> new Round(perSecond(fixed), perSecond(overRedshift))));
            }
        }
    }

    private List<Detection> fit(List<SimulatedObject> objects) {
        return objects.stream()
                .flatMap(object -> FittedSurvey.fit(object, fitter))
                .toList();
    }

    private Rates.Work passOver(List<SimulatedObject> objects, Evaluator evaluator, boolean gradient) {
        Catalog catalog = new Catalog(Set.of());
        fit(objects).forEach(catalog::apply);
        AnalysisSpec analysis =
                Cli.analyses(PopulationMock.OPTIONS, "--cosmology flat-lcdm").get(0);
        return passOver(AnalysisDefinition.of(analysis.among(catalog.contents())), catalog, evaluator, gradient);
    }

    private static <T extends FittedObject> Rates.Work passOver(
            AnalysisDefinition<T> definition, Catalog catalog, Evaluator evaluator, boolean gradient) {
        Sample<T> sample = new Sample<>(definition.rules(), catalog);
        sample.takeInCatalog();
        PosteriorModel<T> model = definition.models().get(0);
        LogLikelihood likelihood = evaluator.likelihood(model, sample.objects);
        double[][] points = new double[PARTICLES][];
        Arrays.fill(
                points, new ModeSearch(model.prior(), RandomSource.XO_SHI_RO_256_PP.create(1L)).highest(likelihood, 1));
        return () -> likelihood.at(points, 1, gradient ? new double[PARTICLES][points[0].length] : null).length
                * sample.objects.size();
    }

    private static void print(String what, Rounds<Round> rounds) {
        rounds.print(what + ": objects with spectra", Round::fixed, "/s");
        rounds.print(what + ": cost over redshift against that", round -> round.fixed / round.overRedshift, "x");
    }
}

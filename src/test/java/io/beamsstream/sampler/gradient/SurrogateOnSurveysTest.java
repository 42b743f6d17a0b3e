package io.beamsstream.sampler.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import io.beamsstream.sampler.smc.Move;
import io.beamsstream.sampler.smc.Particle;
import io.beamsstream.sampler.smc.TemperedPosterior;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.SnanaSimulations;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.junit.jupiter.api.Test;

/** Dark energy from SNANA's simulations, whose posterior is a bent ridge with sigma_ia at the edge of its prior. */
class SurrogateOnSurveysTest {
    private static final int PARTICLES = 2048;

    private final UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);
    private double passes;

    /** The Hamiltonian move shares neither the surrogate's Gaussian nor its way to the evidence. */
    @Test
    void drawsAloneAgreeWithTrajectories() throws Exception {
        AnalysisSpec spec = Cli.analyses(SnanaSimulations.POPULATION, SnanaSimulations.CUTS, "--cosmology flat-w0wa")
                .get(0);
        Catalog catalog = new Catalog(AnalysisSpec.cutFields(List.of(spec)));
        SnanaSimulations.read(1).forEach(catalog::apply);
        compare(AnalysisDefinition.of(spec.among(catalog.contents())), catalog);
    }

    private <T extends FittedObject> void compare(AnalysisDefinition<T> definition, Catalog catalog) {
        Sample<T> sample = new Sample<>(definition.rules(), catalog);
        sample.takeInCatalog();
        PosteriorModel<T> model = definition.models().get(0);
        LogLikelihood likelihood = Engine.EVALUATOR.likelihood(model, sample.objects);
        CurvedCoordinates curved = model.curvedCoordinates();
        double[] mode = new ModeSearch(model.prior(), random).highest(likelihood, 1);

        SmcSampler sampler = new SurrogateMove(curved)
                .build(
                        model.prior(),
                        likelihood,
                        mode,
                        PARTICLES,
                        (more, acceptance, moved, nanos) -> passes += more,
                        random);
        TemperedPosterior posterior = new TemperedPosterior(model.prior(), likelihood, null, 0);
        double[][] drawn = sampler.points();
        Particle[] moved = posterior.evaluate(drawn);
        Move.Outcome outcome = HamiltonianMove.apply(curved, new double[0][], posterior, moved, random);

        assertThat(passes).isLessThan(3);
        assertThat(sampler.logEvidence()).isCloseTo(outcome.logEvidence().orElseThrow(), within(0.3));
        for (int i = 0; i < mode.length; i++) {
            DescriptiveStatistics before = statistics(drawn, i);
            DescriptiveStatistics after = statistics(Particle.points(moved), i);
            String name = model.prior().free().get(i).name();
            assertThat(before.getMean())
                    .as(name)
                    .isCloseTo(after.getMean(), within(0.2 * after.getStandardDeviation()));
            assertThat(before.getStandardDeviation())
                    .as(name)
                    .isCloseTo(after.getStandardDeviation(), withinPercentage(15));
        }
    }

    private static DescriptiveStatistics statistics(double[][] points, int coordinate) {
        return new DescriptiveStatistics(
                Arrays.stream(points).mapToDouble(point -> point[coordinate]).toArray());
    }
}

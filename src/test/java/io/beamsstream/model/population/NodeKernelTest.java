package io.beamsstream.model.population;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.cli.Cli;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.columns.Block;
import io.beamsstream.testing.PopulationMock;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.simple.RandomSource;

class NodeKernelTest {
    @Property(seed = "33", tries = 40)
    void theVectorKernelEqualsThePlainOne(
            @ForAll ContaminantForm contaminant,
            @ForAll @IntRange(min = 1, max = 3) int populations,
            @ForAll @IntRange(min = 1, max = Block.CAPACITY) int size,
            @ForAll long seed) {
        Random random = new Random(seed);
        Catalog catalog = new Catalog(Set.of());
        double share = random.nextDouble(0.1, 1.3);
        PopulationMock.draw(size, seed, Map.of())
                .forEach(each ->
                        catalog.apply(random.nextDouble() < share ? PopulationMock.overRedshift(each, random) : each));
        AnalysisSpec spec = Cli.analyses(
                        PopulationMock.OPTIONS,
                        "--cosmology flat-wcdm --contaminant %s --populations %d".formatted(contaminant, populations))
                .get(0);
        AnalysisDefinition<?> definition = AnalysisDefinition.of(spec.among(catalog.contents()));
        Sample<?> sample = new Sample<>(definition.rules(), catalog);
        sample.takeInCatalog();
        PosteriorModel<?> model = definition.models().get(0);
        double[] point = model.prior().draw(RandomSource.XO_SHI_RO_256_PP.create(seed));
        PopulationMixture mixture = (PopulationMixture) model.at(point);

        for (Block block : sample.objects.blocks()) {
            Scores plainScores = new Scores(mixture);
            Scores vectorScores = new Scores(mixture);
            double plain = new PlainPopulationKernel().logLikelihood(mixture, block, plainScores);
            double vector = new VectorNodeKernel().logLikelihood(mixture, block, vectorScores);

            assertThat(plain).isFinite();
            assertThat(vector).isCloseTo(plain, within(1e-7 + 1e-10 * Math.abs(plain)));
            double[] expected = PopulationKernelTest.gradient(model, plainScores, point);
            double scale = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
            assertThat(PopulationKernelTest.gradient(model, vectorScores, point))
                    .containsExactly(expected, within(1e-6 * scale));
        }
    }
}

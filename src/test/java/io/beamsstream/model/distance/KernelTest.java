package io.beamsstream.model.distance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.BeamsModel;
import io.beamsstream.model.ContaminantForm;
import io.beamsstream.model.CosmologyForm;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.Hypothesis;
import io.beamsstream.model.ModelSpec;
import io.beamsstream.model.PosteriorModel;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.columns.ObjectColumns;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;

class KernelTest {
    private static final double[] AWKWARD_PROBABILITIES = {0, 1, 1e-300, Double.MIN_VALUE, 1 - 1e-16, 1e-12};

    @Property(seed = "3", tries = 400)
    void vectorKernelEqualsThePlainOne(
            @ForAll CosmologyForm cosmology,
            @ForAll ContaminantForm contaminant,
            @ForAll @IntRange(min = 1, max = 3) int populations,
            @ForAll boolean totalErrors,
            @ForAll @IntRange(min = 1, max = Block.CAPACITY) int size,
            @ForAll boolean awkward,
            @ForAll long seed) {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        BeamsModel model = new BeamsModel(new ModelSpec(cosmology, contaminant, populations, totalErrors, Map.of()));
        DistanceMixture mixture = mixtureAt(model, model.draw(random));
        Block block = blockOf(IntStream.range(0, size)
                .mapToObj(i -> supernova(mixture, awkward, random))
                .toList());

        double plain = new PlainKernel().logLikelihood(mixture, block);

        assertThat(plain).isFinite();
        assertThat(new VectorKernel().logLikelihood(mixture, block))
                .isCloseTo(plain, within(1e-8 + 1e-11 * Math.abs(plain)));
    }

    @Property(seed = "4", tries = 60)
    void productFormEqualsTheSumOverEveryAssignmentOfTypes(
            @ForAll @IntRange(min = 1, max = 11) int count, @ForAll long seed) {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        double oddsScale = Math.exp(random.nextDouble(-2, 2));
        BeamsModel model = new BeamsModel(new ModelSpec(CosmologyForm.LCDM, ContaminantForm.PADE, 1, false, Map.of()));
        assertThat(model.names())
                .containsExactly(
                        "omega_m", "omega_lambda", "h0", "sigma_ia", "A", "sigma_non_ia", "a0", "a1", "a2", "d");
        double[] point = {0.25, 0.6, 68, Math.log(0.12), Math.log(oddsScale), Math.log(0.5), 1.2, -0.7, 0.4, 0.8};
        DistanceCurve distances = new Cosmology(0.25, 0.6, -1, 0, 68).distances();

        List<Supernova> diagram = new ArrayList<>();
        double[][] terms = new double[count][2];
        for (double[] term : terms) {
            double z = random.nextDouble(0.02, 1.5);
            double residual = random.nextDouble(-0.4, 1.2);
            double p = random.nextInt(5) == 0 ? random.nextInt(2) : random.nextDouble();
            diagram.add(Supernova.of(z, z, distances.modulus(z, z) + residual, 0.02, p));
            double rescaled = oddsScale * p / (1 - p + oddsScale * p);
            double offset = (1.2 - 0.7 * z + 0.4 * z * z) / (1 + 0.8 * z);
            term[0] = (1 - rescaled) * new NormalDistribution(offset, Math.sqrt(0.02 + 0.25)).density(residual);
            term[1] = rescaled * new NormalDistribution(0, Math.sqrt(0.02 + 0.0144)).density(residual);
        }
        double sum = 0;
        for (int types = 0; types < 1 << count; types++) {
            double product = 1;
            for (int i = 0; i < count; i++) {
                product *= terms[i][(types >> i) & 1];
            }
            sum += product;
        }

        for (Kernel kernel : List.of(new PlainKernel(), new VectorKernel())) {
            assertThat(kernel.logLikelihood(mixtureAt(model, point), blockOf(diagram)))
                    .isCloseTo(Math.log(sum), within(1e-9));
        }
    }

    @Property(seed = "5", tries = 200)
    void membershipIsTheIaShareOfTheLikelihood(
            @ForAll @IntRange(min = 1, max = 3) int populations, @ForAll boolean linked, @ForAll long seed) {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(seed);
        BeamsModel model = new BeamsModel(new ModelSpec(
                CosmologyForm.LCDM,
                linked ? ContaminantForm.CUBIC : ContaminantForm.UNLINKED,
                populations,
                false,
                Map.of()));
        double[] point = model.draw(random);
        Hypothesis hypothesis = model.at(point);
        Supernova object = supernova(mixtureAt(model, point), false, random);
        Supernova asIa = new Supernova(object.z(), object.abscissa(), object.excess(), object.variance(), 1);

        double share = hypothesis.priorIaProbability(object)
                * Math.exp(hypothesis.logLikelihood(asIa) - hypothesis.logLikelihood(object));

        assertThat(hypothesis.iaProbability(object, hypothesis.residual(object)))
                .isCloseTo(share, within(1e-9));
    }

    @Test
    void theVectorKernelIsChosenWhenItsModuleIsThere() {
        try (Evaluator evaluator = new Evaluator(3)) {
            assertThat(evaluator.description()).matches("Likelihood kernel: vector \\(\\d+-bit\\) on 3 threads");
        }
    }

    private static DistanceMixture mixtureAt(BeamsModel model, double[] point) {
        DistanceLikelihood likelihood = new DistanceLikelihood(model.spec().settings());
        return likelihood.at(
                new PosteriorModel<>(likelihood, List.of(), Map.of()).prior().values(point));
    }

    private static Block blockOf(List<Supernova> supernovae) {
        return new ObjectColumns<>(DistanceLikelihood.LAYOUT)
                .sameLayout(supernovae)
                .blocks()
                .get(0);
    }

    private static Supernova supernova(DistanceMixture mixture, boolean awkward, UniformRandomProvider random) {
        double z = random.nextDouble(0.01, 3);
        double mu = mixture.distances().modulus(z, z) + (awkward ? 30 : 1) * random.nextDouble(-1, 1);
        double variance = awkward ? Math.pow(10, random.nextDouble(-10, 12)) : 0.02;
        double p = awkward ? AWKWARD_PROBABILITIES[random.nextInt(AWKWARD_PROBABILITIES.length)] : random.nextDouble();
        return Supernova.of(z, z, mu, variance, p);
    }
}

package io.beamsstream.cli;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.SharedData.DES_MODEL_OPTIONS;
import static io.beamsstream.testing.SharedData.DES_TABLE_OPTIONS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.testing.Schemas;
import io.beamsstream.testing.SharedData;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real tables against an independent implementation. */
class ExpectedPosteriorsTest {
    private static final int SEEDS = Integer.getInteger("seeds", 3);

    @TestFactory
    Stream<DynamicTest> fitAgreesWithEveryCase() {
        return SharedData.expected().properties().stream()
                .flatMap(entry -> IntStream.rangeClosed(1, SEEDS)
                        .mapToObj(seed -> dynamicTest(entry.getKey() + ", seed " + seed, () -> {
                            JsonNode expected = entry.getValue();
                            Cli run = Cli.run(
                                    "fit --json --seed " + seed,
                                    SharedData.table(expected.path("file").asText()),
                                    expected.path("options").asText());
                            assertAgrees(run.estimate(), expected);
                        })));
    }

    @TestFactory
    Stream<DynamicTest> fitAgreesWithEveryCaseOfSystematics() {
        return SharedData.expectedSystematics().properties().stream()
                .flatMap(entry -> IntStream.rangeClosed(1, Integer.getInteger("seeds", 1))
                        .mapToObj(seed -> dynamicTest(entry.getKey() + ", seed " + seed, () -> {
                            JsonNode estimate = Cli.run(
                                            "fit --json --seed " + seed, SharedData.arguments(entry.getValue()))
                                    .estimate();
                            assertAgrees(estimate, entry.getValue());
                            Schemas.assertConforms(
                                    "estimate", ((ObjectNode) estimate).without(List.of("contaminants", "rows")));
                        })));
    }

    @Test
    void desWithItsPublishedInverseCovarianceGivesThePosteriorOfItsErrors() {
        Cli run = Cli.run(
                "fit --json --contaminant none --cosmology flat-lcdm",
                SharedData.table("DES-Dovekie_HD.csv"),
                "--covariance",
                SharedData.table("DES-Dovekie_STATONLY.npz"));

        assertAgrees(run.estimate(), SharedData.expected().path("des-chi2-flat-lcdm"));
        assertThat(run.err()).doesNotContain("warning");
    }

    /** A start at the mode, with one Gaussian, misses the tail towards low omega_m, and gives half of its error. */
    @ParameterizedTest
    @ValueSource(strings = {"flat-wcdm", "flat-w0wa"})
    void theSamplerWithGradientsFollowsTheWholeRidge(String cosmology) {
        List<JsonNode> both = Cli.run(
                        "fit --json --distance salt --cosmology " + cosmology,
                        SharedData.des(),
                        DES_TABLE_OPTIONS,
                        List.of("--analysis", "idle --systematic absent"))
                .estimates();

        assertAgrees(both.get(1), both.get(0));
    }

    @Test
    void ignoringTheContaminationBiasesOmegaM() {
        JsonNode estimate = Cli.run("fit --json --contaminant none", SharedData.des(), DES_MODEL_OPTIONS)
                .estimate();

        assertThat(mean(estimate, "omega_m")).isCloseTo(0.365, within(0.0025));
    }

    @Test
    void indefiniteCovariancesAreRepairedAndCounted() {
        String quick = "fit --json --particles 128 --contaminant none --distance salt";

        assertThat(number(Cli.run(quick, SharedData.des(), DES_TABLE_OPTIONS).estimate(), "/rows/repaired"))
                .isEqualTo(11);
        assertThat(number(
                        Cli.run(quick, SharedData.table("PS1_SIM_example.FITRES"))
                                .estimate(),
                        "/rows/repaired"))
                .as("as numpy.linalg.eigvalsh counts them")
                .isEqualTo(16);
    }

    @Test
    void thePublishedHubbleDiagramIsNotForAMixture() {
        Cli run = Cli.run(
                "fit --particles 128 --total-errors --column pIa=PROBIA_BEAMS", SharedData.table("DES-Dovekie_HD.csv"));

        assertThat(run.requireSuccess().err())
                .contains("PROBIA_BEAMS is a BEAMS posterior", "MUERR is already inflated");
    }
}

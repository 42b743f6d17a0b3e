package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.simulation.PopulationSpec;
import io.beamsstream.simulation.PopulationSurvey;
import io.beamsstream.testing.Detections;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulateCommandTest {
    private static final DistanceCurve TRUTH = new Cosmology(0.3, 0.7, -1, 0, 70).distances();

    @Test
    void theDefaultsAreThePapersMock() {
        List<Measurement> all = measurements("");
        List<Measurement> ia = all.stream()
                .filter(object -> object.valueOf("trueIa") == 1 && object.z() > 0.1)
                .toList();
        List<Measurement> others = all.stream()
                .filter(object -> object.valueOf("trueIa") == 0 && object.z() > 0.1)
                .toList();

        assertThat(all).hasSize(37_529).allMatch(object -> object.z() > 0.01 && object.muErr() == 0.1);
        assertThat(average(all, Measurement::z))
                .as("a Gaussian cut off at 0.01")
                .isCloseTo(0.3095, within(0.003));
        assertThat(average(all, Measurement::pIa)).isCloseTo(2.0 / 3, within(0.005));
        assertThat(average(all, object -> object.valueOf("trueIa"))).isCloseTo(2.0 / 3, within(0.01));
        assertThat(average(ia, object -> object.confirmed() == Confirmation.IA ? 1 : 0))
                .isCloseTo(0.1, within(0.008));
        assertThat(average(ia, object -> Math.pow(residual(object), 2))).isCloseTo(0.01 + 0.0256, within(0.0015));
        assertThat(others).allMatch(object -> object.confirmed() == Confirmation.UNCONFIRMED);
        assertThat(average(
                        others,
                        object -> Math.pow(residual(object) - (1.5 + object.z() - 3 * object.z() * object.z()), 2)))
                .isCloseTo(0.01 + 0.57 * 0.57, within(0.018));
    }

    @ParameterizedTest
    @CsvSource({"--likelihood distance", "--likelihood population"})
    void everyTableStatesItsCosmologyInItsLastColumns(String kind) {
        DistanceCurve truth = new Cosmology(0.25, 0.75, -0.8, 0, 70).distances();
        String options = kind + " --count 50 --omega-m 0.25 --w0 -0.8";

        assertThat(Cli.run("simulate --revisions 1", options).out())
                .contains("trueIa,revision,retracted,trueZ,trueMu\n");
        assertThat(measurements(options)).hasSize(50).allSatisfy(object -> {
            assertThat(object.valueOf("trueZ")).isEqualTo(object.z());
            assertThat(object.valueOf("trueMu")).isCloseTo(truth.modulus(object.z(), object.z()), within(2e-5));
        });
    }

    @Test
    void aSeedFixesTheTable() {
        assertThat(Cli.run("simulate --count 50 --seed 3").out())
                .isEqualTo(Cli.run("simulate --count 50 --seed 3").out())
                .isNotEqualTo(Cli.run("simulate --count 50 --seed 4").out());
    }

    @Test
    void aBiasedClassifierUnderstatesTheOdds() {
        assertThat(average(
                        measurements("--count 20000 --odds-scale 3"),
                        object -> 3 * object.pIa() / (1 + 2 * object.pIa()) - object.valueOf("trueIa")))
                .isCloseTo(0, within(0.012));
    }

    @Test
    void driftIsAStepInTheZeroPoint() {
        List<Measurement> all = measurements(
                "--count 100 --drift 0.5 --drift-at 0.8 --p-power 1000 --mu-err 0 --sigma-ia 0 --peculiar-velocity 0");

        assertThat(residual(all.get(79))).isCloseTo(0, within(1e-4));
        assertThat(residual(all.get(80))).isCloseTo(0.5, within(1e-4));
    }

    @Test
    void revisionsAndRetractionsComeAtTheirRates() {
        List<Detection> rows = Detections.simulate("--count 5000 --revisions 2 --retracted-share 0.2");
        long retractions =
                rows.stream().filter(row -> row.measurement() == null).count();

        assertThat(retractions / 5000.0).isCloseTo(0.2, within(0.025));
        assertThat((rows.size() - retractions) / 5000.0).isCloseTo(3, within(0.15));
    }

    @Test
    void anImpossibleSurveyIsRefused() {
        Cli run = Cli.run("simulate --omega-m 0.1 --omega-lambda 1.8");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("not physical");
    }

    @Test
    void aTableOfSaltFitsReadsBackAsTheSurveyThatWasDrawn() {
        List<Detection> drawn = PopulationSurvey.draw(
                        PopulationSpec.of(300, Map.of("w0", -0.8, "tau", 0.1)),
                        RandomSource.XO_SHI_RO_256_PP.create(5L))
                .toList();

        assertThat(Detections.simulate("--likelihood population --count 300 --seed 5 --w0 -0.8 --truth tau=0.1"))
                .usingRecursiveComparison()
                // The table rounds the true redshift and modulus, which changes the digest of the extra fields.
                .ignoringFieldsMatchingRegexes(".*digest")
                .withEqualsForType(
                        (read, exact) -> read.equals(exact) || Math.abs(read - exact) < 1e-3 * Math.abs(exact),
                        Double.class)
                .isEqualTo(drawn);
    }

    @Test
    void saltFitsAreRevisedAndRetractedAndComeWithTheOptionsThatFitThem() {
        String options =
                "--likelihood population --count 2000 --revisions 2 --retracted-share 0.2 --truth limit.deep=24";
        List<Detection> rows = Detections.simulate(options);
        long retractions =
                rows.stream().filter(row -> row.measurement() == null).count();

        assertThat(retractions / 2000.0).isCloseTo(0.2, within(0.04));
        assertThat((rows.size() - retractions) / 2000.0).isCloseTo(3, within(0.22));
        assertThat(Cli.run("simulate", options).err())
                .contains(
                        "--likelihood population --subsurvey local=complete --subsurvey wide=22.5 --subsurvey deep=24.0");
    }

    @ParameterizedTest
    @CsvSource({
        "--likelihood population --mu-err 0.2, --mu-err applies to a table of distances",
        "--truth tau=0.1, --truth applies to a table of SALT fits",
        "--likelihood population --truth tao=0.1, there is no parameter",
        "--likelihood population --truth tau=NaN, tau must be a number",
        "--likelihood other, distance"
    })
    void anOptionThatCannotBeHonouredIsRefused(String options, String reason) {
        Cli run = Cli.run("simulate", options);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(reason);
        assertThat(run.out()).isEmpty();
    }

    private static List<Measurement> measurements(String options) {
        return Detections.simulate(options).stream().map(Detection::measurement).toList();
    }

    private static double residual(Measurement object) {
        return object.mu() - TRUTH.modulus(object.z(), object.z());
    }

    private static double average(List<Measurement> objects, ToDoubleFunction<Measurement> quantity) {
        return objects.stream().mapToDouble(quantity).average().orElseThrow();
    }
}

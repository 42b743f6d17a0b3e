package io.beamsstream.survey.assemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.simulation.Departures;
import io.beamsstream.simulation.LightCurveSpec;
import io.beamsstream.simulation.LightCurveSurvey;
import io.beamsstream.simulation.SimulatedObject;
import io.beamsstream.simulation.Truth;
import io.beamsstream.survey.Lack;
import io.beamsstream.survey.Observation;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.RealCurves;
import io.beamsstream.testing.Schemas;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PhotometricAssemblyTest {
    private static final String HOST = "{'id': 'a', 'z': 0.45, 'zKind': 'photometric', %s}";

    @AutoClose
    private Assembly assembly;

    private SimulatedObject object;

    @BeforeEach
    void start(@TempDir Path folder) {
        LightCurveSpec spec = new LightCurveSpec(300, Truth.standard(), 0, 1000, Departures.NONE);
        object = LightCurveSurvey.draw(spec, RealCurves.fitter(), RandomSource.XO_SHI_RO_256_PP.create(1L))
                .filter(each -> each.trueIa() && Math.abs(each.trueZ() - 0.4) < 0.05)
                .findFirst()
                .orElseThrow();
        assembly = Assembly.fittingRedshifts(folder);
        assembly.send(
                Assembly.photometry("a", object.curve().epochs()),
                "{'id': 'a', 'pIa': 0.9, 'mwebv': " + object.curve().mwebv() + "}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"'zErr': 0.06", "'zQuantiles': [0, 0.39, 0.44, 0.52, 1.2]"})
    void itIsFittedOverRedshiftUntilASpectrumRevisesIt(String prior) {
        JsonNode fitted = assembly.send(HOST.formatted(prior)).settle().get(0);

        assertThat(Schemas.violations("detection", fitted)).isEmpty();
        assertThat(Json.number(fitted, "/redshiftFit/hostZ")).isCloseTo(0.45, within(1e-6));
        assertThat(Json.number(fitted, "/zErr"))
                .as("the host's is 0.06 or more")
                .isLessThan(0.06);
        assertThat(Json.number(fitted, "/z")).isCloseTo(object.trueZ(), within(4 * Json.number(fitted, "/zErr")));
        assertThat(assembly.driver.<String, byte[]>getKeyValueStore("objects").get("/a"))
                .startsWith(2);
        assertThat(assembly.send(HOST.formatted(prior)).settle()).as("a repeat").isEmpty();

        JsonNode revised = assembly.send("{'id': 'a', 'z': " + object.z() + ", 'zErr': 0.0001}")
                .settle()
                .get(0);

        assertThat(revised.has("redshiftFit")).isFalse();
        assertThat(Json.number(revised, "/z")).isEqualTo(object.z());
        assertThat(Json.number(revised, "/revision")).isGreaterThan(Json.number(fitted, "/revision"));
    }

    @Test
    void aRoughHostWaitsAndSoDoesAStatedDistance() {
        assembly.send(
                HOST.formatted("'zErr': 0.3"),
                "{'id': 'b', 'z': 0.4, 'zErr': 0.04, 'zKind': 'photometric', 'mu': 41, 'muErr': 0.1, 'pIa': 1}");

        assertThat(assembly.settle()).isEmpty();
        assertThat(assembly.waiting).containsEntry(Lack.REDSHIFT, 2L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'zErr': 0                          | the error of a photometric redshift is 0.0
            'zQuantiles': [0, 0.4, 0.4, 1]     | do not rise
            'zQuantiles': [0.3, 0.5]           | give from 4 to 101
            'zQuantiles': [0, '0.4', 0.5, 1]   | must be a list of numbers
            """)
    void anImpossibleHostIsADeadLetter(String prior, String cause) {
        String message = HOST.formatted(prior).replace('\'', '"');

        assertThat(assembly.send(message).settle()).isEmpty();

        assertThat(assembly.read("dead")).containsExactly(message);
        assertThatThrownBy(() -> Observation.read(message.getBytes(StandardCharsets.UTF_8)))
                .hasMessageContaining(cause);
    }
}

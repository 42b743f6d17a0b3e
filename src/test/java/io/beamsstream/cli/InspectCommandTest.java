package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.SharedData;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class InspectCommandTest {
    @Test
    void itPrintsOneObservationALine() {
        Cli run = Cli.run("inspect --profile elasticc", SharedData.alerts("elasticc/11290844.avro"))
                .requireSuccess();

        assertThat(run.out().lines().map(line -> Json.parse(line).path("id").textValue()))
                .hasSize(3)
                .containsOnly("11290844");
    }

    @Test
    void itSaysWhyNothingCanBeRead() {
        Path alert = SharedData.alerts("boom/7912941781254298.avro");
        Cli noSchema = Cli.run("inspect --profile rubin", alert);
        Cli noProfile = Cli.run("inspect --profile rubyn", alert);

        assertThat(noSchema.status()).isEqualTo(2);
        assertThat(noSchema.err()).contains(alert.toString(), "schema with id 900");
        assertThat(noProfile.status()).isEqualTo(2);
        assertThat(noProfile.err()).contains("'rubyn' is neither a file nor one of [rubin");
    }

    @Test
    void finksArchiveInParquetIsRead() {
        List<JsonNode> seen = Cli.run(
                        "inspect --profile fink-rubin", SharedData.alerts("fink/rubin_test_data_10_0.parquet"))
                .requireSuccess()
                .out()
                .lines()
                .map(Json::parse)
                .toList();

        assertThat(seen)
                .isNotEmpty()
                .allMatch(one -> one.has("ra") && one.path("id").asText().length() == 18)
                .anyMatch(one -> one.path("photometry").size() > 1);
        assertThat(seen).filteredOn(one -> one.has("z")).hasSize(3);
    }
}

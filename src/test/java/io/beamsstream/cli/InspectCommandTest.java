package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.testing.Json;
import io.beamsstream.testing.SharedData;
import java.nio.file.Path;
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
}

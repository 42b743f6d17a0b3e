package io.beamsstream.cli;

import static io.beamsstream.testing.Agreement.assertAgrees;
import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.cli.data.DataCache;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.testing.DataServer;
import io.beamsstream.testing.SharedData;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Data sets are downloaded from a server of the test's own, and then named in commands. */
class DataSetsTest {
    @TempDir
    Path cache;

    @TempDir
    Path published;

    @BeforeEach
    void useAnEmptyCache() {
        // The real folder must be found before the property hides it.
        SharedData.with();
        System.setProperty(DataCache.PROPERTY, cache.toString());
    }

    @AfterEach
    void restore() {
        System.clearProperty(DataCache.PROPERTY);
    }

    /** No checksum is known for the covariance of Pantheon+, so a made-up one can stand in for it. */
    @Test
    void aNameBringsItsFilesAndOptionsAndTheUsersOwnWin() throws Exception {
        Path tables = Files.createDirectory(published.resolve("tables"));
        Path table = Files.copy(SharedData.table("Pantheon+SH0ES.dat"), tables.resolve("Pantheon+SH0ES.dat"));
        int rows = 1701;
        Path covariance = Files.writeString(
                tables.resolve("Pantheon+SH0ES_STAT+SYS.cov"),
                rows + "\n" + ("0.03 " + "0 ".repeat(rows)).repeat(rows - 1) + "0.03\n");
        String fit = "fit --json --particles 128 --cmb --cut z>0 --cut z<2";
        Cli.run(fit, "pantheon-plus").requireRefusal("Fetch it with: beams download pantheon-plus");

        try (DataServer server = DataServer.mirroring(published)) {
            assertThat(Cli.run("download pantheon-plus --mirror", server.url())
                            .requireSuccess()
                            .out())
                    .contains("arXiv:2202.04077");
            Cli.run("download pantheon-plus --mirror", server.url()).requireSuccess();
            assertThat(server.requests).as("what is there is not fetched again").hasSize(2);
        }

        assertThat(Cli.run("download").out()).contains("* pantheon-plus", "  union3");
        assertThat(Cli.run(fit, "pantheon-plus").estimate().path("parameters"))
                .isEqualTo(Cli.run(fit, table, "--contaminant none --covariance", covariance)
                        .estimate()
                        .path("parameters"));
        Cli.run(fit, "pantheon-plus --contaminant linear").requireRefusal("no meaning for a mixture");
        Cli.run("demo pantheon-plus").requireRefusal("only fit can use");
        Cli.run("download pantheon").requireRefusal("is not one of", "pantheon-plus");
    }

    @Test
    void theRealFilesPassTheirChecksumsAndGiveThePublishedResults() throws Exception {
        try (DataServer server = DataServer.mirroring(SharedData.with(DataSet.DES, DataSet.UNION3, DataSet.DESI))) {
            Cli.run("download des union3 desi --mirror", server.url()).requireSuccess();
        }

        assertThat(mean(Cli.run("fit union3 --json --cosmology flat-lcdm").estimate(), "omega_m"))
                .isCloseTo(0.356, within(0.005));
        assertThat(Cli.run("fit union3 --bao desi --json --particles 128")
                        .estimate()
                        .path("probes"))
                .hasSize(1);
        assertThat(number(
                        Cli.run("fit des --json --particles 128 --column subsurvey=IDSAMPLE")
                                .estimate(),
                        "/n"))
                .isEqualTo(1820);
        assertAgrees(
                Cli.run("fit des --json --cosmology flat-lcdm").estimate(),
                SharedData.expected().path(SharedData.DES_CASE));

        Files.writeString(cache.resolve("tables/Union3_mag_covmat.txt"), "edited");
        Cli.run("fit union3").requireRefusal("its checksum differs");
    }
}

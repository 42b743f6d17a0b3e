package io.beamsstream.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.Awkward;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Schemas;
import io.beamsstream.testing.SharedData;
import java.io.BufferedWriter;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Published light curves through the real commands. */
class LightCurveFilesIT {
    @Test
    void replaySendsASnanaPairAsObservations() throws Exception {
        try (Deployment kafka = new Deployment()) {
            BeamsProcess replay = BeamsProcess.start(
                            "replay", SharedData.lightCurves("DES-SN5YR_Foundation_HEAD.FITS.gz"), kafka.options())
                    .requireSuccess();

            assertThat(replay.log()).contains("Sent 185 light curves").doesNotContain("ERROR");
            List<JsonNode> sent = kafka.readJson("observations");
            sent.forEach(observation -> Schemas.assertConforms("observation", observation));
            assertThat(sent)
                    .hasSize(185)
                    .filteredOn(observation -> observation.path("id").asText().equals("2016afk"))
                    .singleElement()
                    .satisfies(observation -> {
                        assertThat(observation.path("z").asDouble()).isCloseTo(0.04738, within(1e-5));
                        assertThat(observation.at("/photometry/0/band").asText())
                                .isEqualTo("ps1_g");
                    });
        }
    }

    @Test
    void replayTellsLightCurvesFromDetectionsOnAPipe() throws Exception {
        try (Deployment kafka = new Deployment()) {
            assertThat(replayPiped("-", "lc.csv", kafka)).contains("Sent 1 light curves");
            assertThat(replayPiped("/dev/stdin", "base.csv", kafka)).contains("Sent 120 detections");
        }
    }

    private static String replayPiped(String path, String table, Deployment kafka) throws Exception {
        BeamsProcess replay = BeamsProcess.start("replay", path, kafka.options());
        try (OutputStream input = replay.process().getOutputStream()) {
            Files.copy(Awkward.file(table), input);
        }
        return replay.requireSuccess().log();
    }

    @Test
    void aMillionEpochsFitASmallHeap(@TempDir Path folder) throws Exception {
        List<String> curve = Awkward.text("lc.csv").lines().skip(1).toList();
        Path photometry = folder.resolve("million.csv");
        StringBuilder objects = new StringBuilder("id,z,mwebv\n");
        try (BufferedWriter out = Files.newBufferedWriter(photometry)) {
            out.write("id,mjd,band,flux,fluxErr,zp,note\n");
            for (int id = 0; id * curve.size() < 1_000_000; id++) {
                // The others are held like these, and fail at once.
                objects.append(id).append(id < 20 ? ",0.2,0\n" : ",-1,0\n");
                for (String row : curve) {
                    out.write(row.replace("L1", Integer.toString(id)) + "," + "x".repeat(100) + "\n");
                }
            }
        }

        BeamsProcess fit = new BeamsProcess(
                Map.of("JAVA_OPTS", "-Xmx256m"),
                "lightcurves",
                photometry,
                "--objects",
                Files.writeString(folder.resolve("objects.csv"), objects),
                AnyModel.options());

        assertThat(fit.requireSuccess().log()).contains(" objects: 20 printed");
    }

    @Test
    void parquetIsReadByTheDistributionAndACsvLoadsNoLibraryForIt() throws Exception {
        Map<String, String> verbose = Map.of("JAVA_OPTS", "-verbose:class");

        assertThat(new BeamsProcess(verbose, "inspect", Awkward.file("base.parquet"))
                        .requireSuccess()
                        .log())
                .contains("120 usable rows", "org.apache.parquet");
        assertThat(new BeamsProcess(verbose, "inspect", Awkward.file("base.csv"))
                        .requireSuccess()
                        .log())
                .contains("120 usable rows")
                .doesNotContain("org.apache.parquet", "uk.ac.starlink");
    }
}

package io.beamsstream.cli;

import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.pull;
import static io.beamsstream.testing.Json.sd;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.model.vector.KernelChoice;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.RunningService;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged command, as a user meets it. */
class DistributionIT {
    @TempDir
    Path folder;

    @Test
    void theDemoShowsTheEstimateTighteningAndLeavesNothingBehind() throws Exception {
        try (RunningService demo = new RunningService(
                BeamsProcess.withJavaOption("-Djava.io.tmpdir=" + folder),
                "demo --rate 2000 --particles 512 --compare-contaminants=false")) {
            JsonNode early = demo.awaitEstimate(estimate -> true);
            JsonNode last = demo.awaitMessages(10_000);
            demo.process.awaitLog("10000 objects   omega_m = ").stop();

            assertThat(sd(last, "omega_lambda")).isLessThan(sd(early, "omega_lambda") / 2);
            assertThat(pull(last, "omega_m", 0.3)).isBetween(-4.0, 4.0);
            assertThat(number(last, "/n")).isEqualTo(10_000);
            assertThat(demo.process.log())
                    .contains("/api/estimate", "kcat -C -b 127.0.0.1:")
                    .doesNotContain("ERROR", "\tat ");
            assertThat(folder).isDirectoryNotContaining("glob:**/beams-demo*");
        }
    }

    @Test
    void theDemoOfAlertsFitsLightCurvesAndShowsTheBiasedEstimateToo() throws Exception {
        try (RunningService demo = new RunningService(
                BeamsProcess.withJavaOption("-Djava.io.tmpdir=" + folder),
                "demo --alerts --rate 200 --particles 512 --cosmology flat-lcdm")) {
            JsonNode estimate = demo.awaitEstimate(each -> number(each, "/n") > 1000);
            JsonNode biased =
                    demo.awaitStatus("/api/estimate?analysis=biased", 200).json("/api/estimate?analysis=biased");
            demo.process.awaitLog("| biased:   omega_m = ").stop();

            assertThat(estimate.path("likelihood").asText()).isEqualTo("population");
            assertThat(pull(estimate, "omega_m", 0.3)).isBetween(-4.0, 4.0);
            assertThat(estimate.at("/biasCorrection/applied").asText()).isEqualTo("all");
            assertThat(biased.at("/biasCorrection/applied").asText()).isEqualTo("none");
            assertThat(biased.at("/health/warnings").toString()).contains("bias");
            assertThat(demo.process.log()).doesNotContain("ERROR", "\tat ");
            assertThat(folder).isDirectoryNotContaining("glob:**/beams-*");
        }
    }

    @Test
    void aSeededFitOfStandardInputIsTheSameInAFreshProcess() throws Exception {
        String table = Cli.run("simulate --count 500").out();
        try (BeamsProcess fit = BeamsProcess.start("fit - --json --threads 1")) {
            try (OutputStream input = fit.process().getOutputStream()) {
                input.write(table.getBytes(UTF_8));
            }

            assertThat(fit.requireSuccess().log())
                    .contains(Cli.run("fit --json", Files.writeString(folder.resolve("t.csv"), table))
                            .requireSuccess()
                            .out())
                    .contains("Likelihood kernel: " + KernelChoice.BEST.description())
                    .doesNotContain("WARNING");
        }
    }

    @Test
    void withoutTheOptimisingCompilerThePlainKernelIsUsedAndSaysWhy() throws Exception {
        Path table = Files.writeString(
                folder.resolve("t.csv"), Cli.run("simulate --count 20").out());
        try (BeamsProcess fit =
                new BeamsProcess(Map.of("JAVA_OPTS", "-XX:TieredStopAtLevel=1"), "fit --particles 128", table)) {
            assertThat(fit.requireSuccess().log())
                    .contains("Likelihood kernel: plain (the Vector API needs HotSpot's C2 compiler)", "20 objects");
        }
    }

    @Test
    void aFitUsesTheSerialCollectorUnlessTheUserChoosesOne() throws Exception {
        try (BeamsProcess usual = new BeamsProcess(Map.of("JAVA_OPTS", "-Xlog:gc:stderr"), "fit --help");
                BeamsProcess chosen =
                        new BeamsProcess(Map.of("JAVA_OPTS", "-Xlog:gc:stderr -XX:+UseG1GC"), "fit --help")) {
            assertThat(usual.requireSuccess().log()).contains("Using Serial");
            assertThat(chosen.requireSuccess().log()).contains("Using G1");
        }
    }

    @Test
    void mistakesInSettingsAreReportedBeforeAnythingStarts() throws Exception {
        Path misspelt = Files.writeString(folder.resolve("beams.properties"), "beams.cosmolgy=flat-lcdm\n");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String servers = "127.0.0.1:" + taken.getLocalPort();
            assertFails(
                    2,
                    "unknown key 'beams.cosmolgy'",
                    Map.of(),
                    "serve --bootstrap-servers",
                    servers,
                    "--config",
                    misspelt);
            assertFails(
                    2, "'flat' is not one of", Map.of("BEAMS_COSMOLOGY", "flat"), "serve --bootstrap-servers", servers);
            assertFails(2, "Invalid url", Map.of(), "serve --bootstrap-servers no-port");
            assertFails(1, "choose another --port", Map.of(), "demo --port", taken.getLocalPort());
            assertFails(1, "is in use", Map.of(), "broker --data", folder, "--port", taken.getLocalPort());
        }
    }

    private static void assertFails(int status, String message, Map<String, String> environment, Object... arguments)
            throws Exception {
        try (BeamsProcess process = new BeamsProcess(environment, arguments)) {
            assertThat(process.awaitExit()).as(process.log()).isEqualTo(status);
            assertThat(process.log()).contains(message).doesNotContain("\tat ");
        }
    }
}

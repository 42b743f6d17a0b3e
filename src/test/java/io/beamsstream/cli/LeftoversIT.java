package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.beamsstream.testing.Awkward;
import io.beamsstream.testing.BeamsProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a real process leaves when its disk, its memory or a signal stops it. */
class LeftoversIT {
    private static final String FIT = "fit --particles 128 --cosmology flat-lcdm";

    @TempDir
    Path folder;

    @Test
    void aWriteThatFailsLeavesTheEarlierFiles() throws Exception {
        Path report = Files.writeString(folder.resolve("report.html"), "earlier");
        Path chain = Files.writeString(folder.resolve("chain.txt"), "earlier");
        List<String> command = Cli.words(
                List.of("sh", "-c", "trap '' XFSZ; ulimit -f 80; exec \"$@\"", "sh"),
                BeamsProcess.LAUNCHER,
                FIT,
                Awkward.file("base.csv"),
                "--report",
                report,
                "--chain",
                folder.resolve("chain"));

        try (BeamsProcess fit = new BeamsProcess("fit", command, Map.of())) {
            assertThat(fit.awaitExit()).as(fit.log()).isNotZero();
            assertThat(fit.log()).contains("left as they were");
        }

        assertThat(contents())
                .containsExactlyInAnyOrder(report, chain)
                .allSatisfy(file -> assertThat(file).hasContent("earlier"));
    }

    @Test
    void noOutputReplacesTheBlindingKey() throws IOException {
        Path key = Files.writeString(folder.resolve("key"), "a long phrase that nobody else knows of");

        Cli.run(FIT, Awkward.file("base.csv"), "--blinding-key-file", key, "--report", key)
                .requireRefusal(key.toString());

        assertThat(key).hasContent("a long phrase that nobody else knows of");
    }

    @Test
    void aSignalLeavesNoUnfinishedSurvey() throws Exception {
        try (BeamsProcess simulate = BeamsProcess.start(
                "simulate --model synthetic --count 2000000 --light-curves", folder.resolve("survey"))) {
            await().atMost(BeamsProcess.PATIENCE)
                    .until(() -> !files().isEmpty() || !simulate.process().isAlive());
            assertThat(simulate.process().isAlive()).as(simulate.log()).isTrue();
            simulate.signal("TERM");
            simulate.awaitExit();
        }

        assertThat(files()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"damaged/bin_len.vot", "damaged/bomb.parquet"})
    void aFileThatClaimsGigabytesIsRefusedInASmallHeap(String sample) throws Exception {
        try (BeamsProcess fit = new BeamsProcess(BeamsProcess.withJavaOption("-Xmx256m"), FIT, Awkward.file(sample))) {
            assertThat(fit.awaitExit()).as(fit.log()).isEqualTo(2);
        }
    }

    private List<Path> files() throws IOException {
        return contents().stream().filter(Files::isRegularFile).toList();
    }

    private List<Path> contents() throws IOException {
        try (Stream<Path> all = Files.walk(folder)) {
            return all.skip(1).toList();
        }
    }
}

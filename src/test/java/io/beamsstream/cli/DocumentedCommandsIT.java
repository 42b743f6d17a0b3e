package io.beamsstream.cli;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.pull;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.SharedData;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs commands as the documentation has them. */
class DocumentedCommandsIT {
    @Test
    void theTutorialGoesFromLightCurvesToABlindedContour(@TempDir Path folder) throws Exception {
        String script = matches("(?s)```sh\n(.*?)```", Files.readString(Path.of("docs/tutorial.md"))).stream()
                .map(block -> block.group(1))
                .collect(Collectors.joining());

        // Fewer particles than a user would have, to save time.
        Needs.output(
                "sh -ec",
                List.of(
                        "export PATH=\"$1:$PATH\" BEAMS_PARTICLES=512; cd \"$2\"\n" + script,
                        "sh",
                        BeamsProcess.home(),
                        folder));

        JsonNode blinded = estimateIn(folder.resolve("blinded.html"));
        JsonNode result = estimateIn(folder.resolve("result.html"));
        assertThat(blinded.path("blinded").asBoolean()).isTrue();
        assertThat(blinded.at("/errorBudget/wa/bySystematic")).hasSize(3);
        assertThat(folder.resolve("blinded.html"))
                .content()
                .doesNotContain(Files.readString(folder.resolve("blinding.key")).strip());
        assertThat(result.has("blinded")).isFalse();
        assertThat(pull(result, "w0", -1)).isBetween(-3.0, 3.0);
        assertThat(pull(result, "wa", 0)).isBetween(-3.0, 3.0);
    }

    /** A row has a command, and then our values as "name = mean ± sd". */
    @Test
    void theReadmesCommandsGiveItsResults() throws Exception {
        SharedData.with(DataSet.DES, DataSet.DES_HD_STAT, DataSet.UNION3, DataSet.DESI);
        Map<String, String> names = Map.of("Ωm", "omega_m", "w0", "w0", "wa", "wa");
        List<MatchResult> rows =
                matches("\\| `\\./beams (fit [^`]*)` \\| ([^|]*±[^|]*) \\|", Files.readString(Path.of("README.md")));

        assertThat(rows).hasSizeGreaterThanOrEqualTo(3);
        for (MatchResult row : rows) {
            JsonNode estimate = Cli.run(row.group(1), "--json").estimate();
            assertThat(matches("(Ωm|w0|wa) = (\\S+) ± ([\\d.]+)", row.group(2).replace('−', '-')))
                    .isNotEmpty()
                    .allSatisfy(value -> {
                        String name = names.get(value.group(1));
                        double sd = Double.parseDouble(value.group(3));
                        assertThat(mean(estimate, name))
                                .as(row.group())
                                .isCloseTo(Double.parseDouble(value.group(2)), within(0.2 * sd));
                        assertThat(sd(estimate, name)).as(row.group()).isCloseTo(sd, within(0.15 * sd));
                    });
        }
    }

    private static JsonNode estimateIn(Path report) throws Exception {
        return Json.parse(matches("type=\"application/json\">([^<]*)", Files.readString(report))
                        .get(0)
                        .group(1))
                .at("/analyses/0/estimate");
    }

    private static List<MatchResult> matches(String pattern, String text) {
        return Pattern.compile(pattern).matcher(text).results().toList();
    }
}

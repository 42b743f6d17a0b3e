package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.testing.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Help, completion and configuration files. */
class UsageTest {
    @TempDir
    Path folder;

    @Test
    void helpListsEveryOptionOnceAndInGroups() {
        Main.parser().getSubcommands().forEach((name, command) -> {
            String help = Cli.run("help", name).requireSuccess().out();
            command.getCommandSpec()
                    .options()
                    .forEach(option -> assertThat(help.lines())
                            .as(name + " " + option.longestName())
                            .filteredOn(line -> line.matches(" {2}(-., | {4})" + option.longestName() + "([ =\\[].*)?"))
                            .hasSize(1));
        });
        assertThat(Cli.run("fit --help").out())
                .containsSubsequence("Model:", "--cosmology", "Sample and cuts:", "--min-z");
    }

    @Test
    void bashCompletesCommandsOptionsAndChoices() throws Exception {
        Needs.require(Needs.succeeds("bash", "-c", "true"), "bash");
        Path script = Files.writeString(
                folder.resolve("complete.sh"),
                Cli.run("completion").requireSuccess().out() + """
                for COMP_LINE in 'beams dow' 'beams fit --cosm' 'beams fit --cosmology flat-w0' 'beams download uni'; do
                    read -ra COMP_WORDS <<<"$COMP_LINE"
                    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                    _complete_beams 2>/dev/null
                    echo "${COMPREPLY[@]}"
                done
                """);

        assertThat(Needs.output("bash", script).lines())
                .containsExactly("download", "--cosmology", "flat-w0wa", "union3");
    }

    @Test
    void fitTakesTheServicesFileAndSaysWhatItTookFromIt() throws Exception {
        Path table = Files.writeString(
                folder.resolve("t.csv"), Cli.run("simulate --count 50").out());
        Path file = Files.writeString(folder.resolve("beams.properties"), """
                beams.port=9000
                beams.kafka.sasl.password=hunter2
                beams.blinding-key=hunter2
                beams.cosmology=flat-wcdm
                beams.particles=64000
                beams.cut=z>0.1;z<0.5
                """);

        Cli configured = Cli.run("fit --json --particles 128", table, "--config", file);

        assertThat(configured.estimate())
                .isEqualTo(Cli.run(
                                "fit --json --particles 128 --cosmology flat-wcdm --cut z>0.1 --cut z<0.5 --blinding-key hunter2",
                                table)
                        .estimate());
        assertThat(configured.err())
                .contains("From the configuration: --cosmology=flat-wcdm '--cut=z>0.1;z<0.5'\n")
                .doesNotContain("hunter2");
        Cli.run("fit", table, "--config", Files.writeString(file, "beams.cosmolgy=lcdm"))
                .requireRefusal("unknown key");
    }
}

package io.beamsstream.cli.options;

import static org.assertj.core.api.Assertions.assertThatNoException;

import io.beamsstream.cli.CommandParser;
import io.beamsstream.cli.Main;
import io.beamsstream.released.Released;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.OptionSpec;

class ReleasedOptionsTest {
    @Test
    void everyReleasedFlagIsStillThereWithItsArityAndChoices() throws IOException {
        Released.assertStillOffered("flags", flags());
    }

    /** A line is a command and a key. */
    @Test
    void everyReleasedKeyStillSetsItsOption() throws IOException {
        List<String> lines = new ArrayList<>();
        commands().forEach((name, command) -> {
            IDefaultValueProvider configuration = command.getCommandSpec().defaultValueProvider();
            for (OptionSpec option : command.getCommandSpec().options()) {
                String key = option.longestName().replace("--", "beams.");
                System.setProperty(key, "value");
                try {
                    if (configuration instanceof Configuration keys && "value".equals(keys.defaultValue(option))) {
                        lines.add(name + " " + key);
                    }
                } finally {
                    System.clearProperty(key);
                }
            }
        });

        Released.assertStillOffered("configuration-keys", lines);
    }

    @Test
    void aFileMayStillHoldEveryReleasedKey(@TempDir Path folder) throws IOException {
        List<String> keys = new ArrayList<>(List.of(
                "beams.kafka.security.protocol",
                "beams.source.a.kafka.sasl.password",
                "beams.source.a.registry.username",
                "beams.source.a.registry.password"));
        Released.lines("configuration-keys").forEach(line -> keys.add(line.split(" ", -1)[1]));
        Path file = Files.write(
                folder.resolve("all.properties"),
                keys.stream().map(key -> key + "=").toList());
        CommandLine serve = commands().get("serve");
        serve.getCommandSpec().findOption("--config").setValue(file);

        assertThatNoException().isThrownBy(() -> Configuration.requireKnownKeys(serve.getCommandSpec(), Main::parser));
    }

    static List<String> flags() {
        Map<String, CommandLine> parsers = new TreeMap<>(commands());
        parsers.put("--source", CommandParser.of(new SourceOptions()));
        parsers.put("--analysis", CommandParser.of(new ModelOptions()));
        List<String> lines = new ArrayList<>();
        parsers.forEach((command, parser) -> {
            for (OptionSpec option : parser.getCommandSpec().options()) {
                for (String name : option.names()) {
                    lines.add(command + " " + name + " takes " + option.arity());
                    if (option.completionCandidates() != null) {
                        option.completionCandidates().forEach(choice -> lines.add(command + " " + name + " " + choice));
                    }
                }
            }
        });
        return lines;
    }

    private static Map<String, CommandLine> commands() {
        return Main.parser().getSubcommands();
    }
}

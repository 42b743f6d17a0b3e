package io.beamsstream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/** Keeps the table in docs/configuration.md equal to the options. With -Dupdate it rewrites the table. */
class ConfigurationReferenceTest {
    private static final Path PAGE = Path.of("docs", "configuration.md");
    private static final String HEADING = "| Key under `beams.` | Value | Commands | Meaning |\n|---|---|---|---|\n";

    @Test
    void theReferenceHasEveryKeyAndNoOther() throws Exception {
        Map<String, String> rows = new TreeMap<>();
        Map<String, Map<String, OptionSpec>> users = new TreeMap<>();
        Map<String, CommandLine> commands = Main.parser().getSubcommands();
        commands.forEach((name, command) -> {
            for (OptionSpec option : command.getCommandSpec().options()) {
                if (!name.equals("check")
                        && command.getCommandSpec().defaultValueProvider() != null
                        && !option.usageHelp()
                        && !option.versionHelp()) {
                    users.computeIfAbsent(option.longestName(), key -> new TreeMap<>())
                            .put(name, option);
                }
            }
        });
        users.forEach((key, options) -> rows.put(key, row(options)));
        String page = Files.readString(PAGE);
        String expected = page.substring(0, page.indexOf(HEADING)) + HEADING + String.join("", rows.values());
        if (System.getProperty("update") != null) {
            Files.writeString(PAGE, expected);
        }

        assertThat(rows).containsKeys("--token", "--source", "--cosmology", "--rate");
        assertThat(PAGE)
                .as("run ./mvnw test -Dtest=ConfigurationReferenceTest -Dupdate")
                .content()
                .isEqualTo(expected);
    }

    /** Where commands describe an option differently, each description is given. */
    private static String row(Map<String, OptionSpec> byCommand) {
        OptionSpec option = byCommand.values().iterator().next();
        String value = option.typeInfo().isBoolean()
                ? "true|false"
                : option.paramLabel().replace("'", "");
        Map<String, Set<String>> users = new LinkedHashMap<>();
        byCommand.forEach(
                (name, each) -> users.computeIfAbsent(String.join(" ", each.description()), text -> new TreeSet<>())
                        .add(name));
        String meaning = users.entrySet().stream()
                .map(entry -> (users.size() > 1 ? "In " + named(entry.getValue()) + ": " : "") + entry.getKey())
                .collect(Collectors.joining("<br>"));
        return "| `%s` | `%s` | %s | %s |\n"
                .formatted(
                        option.longestName().substring(2),
                        value.replace("|", "\\|"),
                        named(byCommand.keySet()),
                        meaning.replace("|", "\\|"));
    }

    private static String named(Set<String> commands) {
        List<String> analysing = List.of("biascor", "demo", "fit", "serve");
        return String.join(
                ", ",
                commands.containsAll(analysing)
                        ? Stream.concat(
                                        Stream.of("analyses"),
                                        commands.stream().filter(name -> !analysing.contains(name)))
                                .toList()
                        : commands);
    }
}

package io.beamsstream.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/**
 * Gives each option {@code --some-name} that is not on the command line the value of the key {@code beams.some-name}: from
 * a system property, else from the environment as {@code BEAMS_SOME_NAME}, else from the {@code --config} file.
 */
@Internal
public final class Configuration implements IDefaultValueProvider {
    private static final String FILE_OPTION = "--config";
    public static final String HELP =
            "%nEvery option --some-name is also the key beams.some-name, in the --config file or as a system"
                    + " property, and the environment variable BEAMS_SOME_NAME.";
    public static final String HELP_WITH_KAFKA =
            HELP + " Keys under beams.kafka. go to Kafka's clients, for TLS and SASL.";

    private static final String PREFIX = "beams.";
    private static final String FREE_KEYS =
            "beams\\.((source\\.[a-z0-9]+\\.)?kafka\\..+|source\\.[a-z0-9]+\\.registry\\.(username|password))";

    /** The option that names the file. */
    @Internal
    public static final class FileOption {
        @Option(names = FILE_OPTION, paramLabel = "FILE", description = "A properties file of beams.* keys.")
        @Nullable
        Path file;
    }

    @Override
    public @Nullable String defaultValue(ArgSpec argument) {
        if (!(argument instanceof OptionSpec option) || !isConfigurable(option)) {
            return null;
        }
        String value = valueOf(option.longestName(), option.command());
        return value == null || value.isBlank() ? null : value.strip();
    }

    /** As it was set, even if that is blank. */
    static @Nullable String valueOf(String option, CommandSpec command) {
        String key = PREFIX + option.substring(2);
        String value = System.getProperty(key, System.getenv(variableFor(key)));
        return value != null || option.equals(FILE_OPTION)
                ? value
                : fromFile(command).get(key);
    }

    /** The keys under {@code beams.} and a further prefix that ends in a dot, without either. */
    static Map<String, String> under(String prefix, CommandSpec command) {
        Map<String, String> all = new HashMap<>(fromFile(command));
        System.getenv()
                .forEach((name, value) -> all.put(name.toLowerCase(Locale.ROOT).replace('_', '.'), value));
        all.putAll(toMap(System.getProperties()));
        Map<String, String> properties = new HashMap<>();
        all.forEach((key, value) -> {
            if (key.startsWith(PREFIX + prefix)) {
                properties.put(key.substring((PREFIX + prefix).length()), value);
            }
        });
        return properties;
    }

    /** A misspelt key would otherwise leave a default in force without a word. One file may serve several commands. */
    public static void requireKnownKeys(CommandSpec command, Supplier<CommandLine> everyCommand) {
        Set<String> keys = fromFile(command).keySet();
        if (keys.isEmpty()) {
            return;
        }
        Set<String> known = everyCommand.get().getSubcommands().values().stream()
                .flatMap(other -> other.getCommandSpec().options().stream())
                .map(Configuration::keyOf)
                .collect(Collectors.toSet());
        for (String key : keys) {
            if (!known.contains(key) && !key.matches(FREE_KEYS)) {
                // A secret that has slipped onto a line of its own reads as a key, so only our own are shown.
                String which = key.startsWith(PREFIX)
                        ? "the unknown key " + UserText.quote(key)
                        : "a key that does not start with " + PREFIX;
                throw new IllegalArgumentException(fileOf(command) + " has " + which);
            }
        }
    }

    private static boolean isConfigurable(OptionSpec option) {
        return !option.usageHelp() && !option.versionHelp();
    }

    private static String keyOf(OptionSpec option) {
        return PREFIX + option.longestName().substring(2);
    }

    private static String variableFor(String key) {
        return key.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_");
    }

    private static @Nullable Path fileOf(CommandSpec command) {
        OptionSpec option = command.findOption(FILE_OPTION);
        if (option == null) {
            return null;
        }
        Path given = option.getValue();
        String configured = System.getProperty(keyOf(option), System.getenv(variableFor(keyOf(option))));
        return given != null || configured == null || configured.isBlank() ? given : Path.of(configured);
    }

    private static Map<String, String> fromFile(CommandSpec command) {
        Path file = fileOf(command);
        if (file == null) {
            return Map.of();
        }
        try {
            Properties properties = new Properties();
            properties.load(new StringReader(new String(UserFiles.readSettings(file), UTF_8).replace("\uFEFF", "")));
            return toMap(properties);
        } catch (IOException | IllegalArgumentException e) {
            throw new CommandLine.ParameterException(
                    command.commandLine(), "cannot read the configuration: " + e.getMessage(), e);
        }
    }

    private static Map<String, String> toMap(Properties properties) {
        Map<String, String> map = new TreeMap<>();
        properties.stringPropertyNames().forEach(key -> map.put(key, properties.getProperty(key, "")));
        return map;
    }
}

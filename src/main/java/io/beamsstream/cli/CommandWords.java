package io.beamsstream.cli;

import io.beamsstream.Internal;
import io.beamsstream.cli.data.DataCache;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.output.Shell;
import io.beamsstream.cli.output.Terminal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** A command line as words: with a data set's name spelt out, and as a shell would take it. */
@Internal
public final class CommandWords {
    private static final Set<String> NEVER_SHOWN = Set.of("--config", "--blinding-key", "--token");

    /** The root of a command line. */
    @Internal
    interface Run {
        /** The command as the user gave it, if this run is of the same with a data set's name spelt out. */
        @Nullable
        ParseResult original();
    }

    private CommandWords() {}

    /**
     * The arguments with a data set's name replaced by its path and its options. Those come first, so that the user's own win.
     * Empty if the command names no data set.
     */
    static Optional<List<String>> withDataSet(ParseResult parsed) throws IOException {
        Optional<DataSet> named = dataSetOf(parsed);
        if (named.isEmpty()) {
            return Optional.empty();
        }
        DataSet set = named.get();
        CommandSpec command = parsed.commandSpec();
        DataCache cache = DataCache.standard();
        List<String> paths = cache.require(set).stream().map(Path::toString).toList();
        List<String> words = new ArrayList<>(List.of(command.name()));
        Set<String> preset =
                set.options(cache.folder()).stream().map(CommandWords::nameOf).collect(Collectors.toSet());
        for (String option : set.options(cache.folder())) {
            if (command.findOption(nameOf(option)) != null) {
                words.add(option);
            } else if (nameOf(option).endsWith("-covariance") && !command.name().equals("inspect")) {
                throw new IllegalArgumentException(set + " comes with a covariance, which only fit can use");
            } else {
                Terminal.of(command).note("A fit of " + set + " also needs " + Shell.quote(List.of(option)));
            }
        }
        Terminal.of(command)
                .note((set + " stands for " + Shell.quote(paths) + " " + Shell.quote(words.subList(1, words.size())))
                        .strip());
        words.addAll(configured(parsed, preset::contains));
        words.addAll(typed(parsed, name -> true));
        words.add("--");
        positionals(parsed).forEach(word -> words.addAll(word.equals(set.toString()) ? paths : List.of(word)));
        return Optional.of(words);
    }

    /** A command that does what this one did, with no configuration file or environment. It never holds a secret. */
    public static String toRepeat(CommandSpec command) {
        ParseResult parsed = asTyped(command);
        List<String> words = new ArrayList<>(List.of("beams", command.name()));
        positionals(parsed).forEach(word -> words.add(word.matches("-.+") ? "./" + word : word));
        words.addAll(typed(parsed, CommandWords::isShown));
        words.addAll(configured(parsed, CommandWords::isShown));
        return Shell.quote(words);
    }

    /** A variable that was set for the service would otherwise change a result in silence. */
    public static void noteConfigured(CommandSpec command) {
        List<String> words = configured(asTyped(command), CommandWords::isShown);
        if (!words.isEmpty()) {
            Terminal.of(command).note("From the configuration: " + Shell.quote(words));
        }
    }

    private static ParseResult asTyped(CommandSpec command) {
        ParseResult original = command.root().userObject() instanceof Run run ? run.original() : null;
        return original != null ? original : command.commandLine().getParseResult();
    }

    private static boolean isShown(String option) {
        return !NEVER_SHOWN.contains(option);
    }

    private static String nameOf(String optionWithValue) {
        return optionWithValue.split("=", 2)[0];
    }

    private static Optional<DataSet> dataSetOf(ParseResult parsed) {
        boolean takesPaths = parsed.commandSpec().positionalParameters().stream()
                .anyMatch(parameter -> List.of(parameter.auxiliaryTypes()).contains(Path.class));
        return positionals(parsed).stream()
                .filter(word -> takesPaths)
                .flatMap(word -> DataSet.meantBy(word, DataSet.Kind.TABLE, DataSet.Kind.LIGHT_CURVES).stream())
                .findFirst();
    }

    private static List<String> positionals(ParseResult parsed) {
        return parsed.matchedPositionalsSet().stream()
                .flatMap(parameter -> parameter.originalStringValues().stream())
                .toList();
    }

    /** Each value is joined to its option, so that an optional one cannot take the next word. */
    private static List<String> typed(ParseResult parsed, Predicate<String> wanted) {
        List<String> words = new ArrayList<>();
        for (OptionSpec option : parsed.matchedOptionsSet()) {
            if (wanted.test(option.longestName())) {
                option.originalStringValues().forEach(value -> words.add(word(option, value)));
            }
        }
        return words;
    }

    private static List<String> configured(ParseResult parsed, Predicate<String> wanted) {
        List<String> words = new ArrayList<>();
        for (OptionSpec option : parsed.commandSpec().options()) {
            if (parsed.commandSpec().defaultValueProvider() instanceof Configuration configuration
                    && wanted.test(option.longestName())
                    && !parsed.hasMatchedOption(option)) {
                Optional.ofNullable(configuration.defaultValue(option))
                        .ifPresent(value -> words.add(word(option, value)));
            }
        }
        return words;
    }

    private static String word(OptionSpec option, String value) {
        return option.arity().max() == 0 && value.equals("true")
                ? option.longestName()
                : option.longestName() + "=" + value;
    }
}

package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSettings;
import io.beamsstream.catalog.TableException;
import io.beamsstream.model.settings.InputFiles;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** The options of one analysis: a flag for each of its settings. */
@Internal
public final class ModelOptions {
    static final String SWITCH = "true|false";

    private final Map<Setting<?>, OptionSpec> options = new LinkedHashMap<>();

    @Spec
    void addOptionsTo(CommandSpec command) {
        for (Setting<?> setting : AnalysisSettings.ALL) {
            if (!options.containsKey(setting)) {
                options.put(setting, optionFor(setting));
                command.addOption(options.get(setting));
            }
        }
    }

    /** Those that were given. It reads the files that they name. */
    Settings read(InputFiles files, Predicate<Setting<?>> wanted) throws IOException, TableException {
        Settings settings = Settings.DEFAULTS;
        for (Setting<?> setting : options.keySet()) {
            List<String> words = words(setting);
            try {
                settings =
                        words.isEmpty() || !wanted.test(setting) ? settings : settings.withWords(setting, words, files);
            } catch (TableException | IllegalArgumentException fault) {
                // There is no use in mending a value that would then be refused.
                settings.get(AnalysisSettings.LIKELIHOOD).refuse(setting.flag());
                throw fault;
            }
        }
        return settings;
    }

    List<String> words(Setting<?> setting) {
        Object value = Objects.requireNonNull(options.get(setting)).getValue();
        return (value instanceof List<?> list ? list.stream() : Stream.ofNullable(value))
                .map(String::valueOf)
                .toList();
    }

    private static OptionSpec optionFor(Setting<?> setting) {
        Setting.Syntax syntax = setting.syntax;
        OptionSpec.Builder option = OptionSpec.builder(setting.flag())
                .userObject(setting)
                .paramLabel(syntax.label())
                .description(setting.description())
                .type(syntax.type());
        if (!syntax.separator().isEmpty()) {
            option.type(List.class)
                    .auxiliaryTypes(syntax.type())
                    .splitRegex(syntax.separator())
                    .hideParamSyntax(true);
        }
        if (!syntax.separator().isEmpty() && syntax.type() == Path.class) {
            option.preprocessor((words, command, unused, info) -> {
                joinFollowingPaths(words, command, syntax.separator());
                return false;
            });
        }
        if (syntax.type() == Boolean.class) {
            option.arity("0..1").fallbackValue("true");
        }
        if (!syntax.choices().isEmpty()) {
            option.completionCandidates(syntax.choices());
        }
        return option.build();
    }

    /** A shell's pattern gives several words. They are all the option's if the command is not still waiting for its table. */
    private static void joinFollowingPaths(List<String> stack, CommandSpec command, String separator) {
        boolean waiting = command.positionalParameters().stream()
                .anyMatch(table -> table.originalStringValues().isEmpty());
        for (int top = stack.size() - 1;
                !waiting && top > 0 && !stack.get(top - 1).startsWith("-");
                top--) {
            stack.set(top - 1, stack.remove(top) + separator + stack.get(top - 1));
        }
    }
}

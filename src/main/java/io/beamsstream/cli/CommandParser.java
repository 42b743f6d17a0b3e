package io.beamsstream.cli;

import io.beamsstream.Internal;
import io.beamsstream.model.settings.Setting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.TypeConversionException;

/** Sets up picocli alike for a whole command line and for the words of one {@code --analysis} or {@code --source}. */
@Internal
public final class CommandParser {
    private CommandParser() {}

    public static CommandLine of(Object command) {
        return of(command, List.of());
    }

    static CommandLine of(Object command, List<Class<?>> subcommands) {
        CommandLine parser = new CommandLine(command);
        subcommands.forEach(parser::addSubcommand);
        Map<String, IHelpSectionRenderer> sections = new HashMap<>(parser.getHelpSectionMap());
        sections.put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, new GroupedOptionList());
        parser.setHelpSectionMap(sections);
        Stream.concat(Stream.of(parser), parser.getSubcommands().values().stream())
                .flatMap(each -> each.getCommandSpec().options().stream())
                .map(option -> option.auxiliaryTypes()[0])
                .filter(Class::isEnum)
                .forEach(type -> convertByName(type, parser));
        // A file may well be named @something, and the last of a repeated option wins, as in most tools.
        return parser.setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
    }

    /** Picocli's own converter would list the constants beside the names that users see. */
    private static <T> void convertByName(Class<T> type, CommandLine parser) {
        parser.registerConverter(type, word -> {
            try {
                return Setting.oneOf(List.of(type.getEnumConstants()), word);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException(e.getMessage());
            }
        });
    }
}

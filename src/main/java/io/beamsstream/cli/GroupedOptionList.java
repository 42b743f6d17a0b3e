package io.beamsstream.cli;

import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.model.settings.Setting;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import picocli.CommandLine.Help;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.Model.OptionSpec;

/** Lists options under their headings. Picocli's own groups would also change how defaults are applied. */
final class GroupedOptionList implements IHelpSectionRenderer {
    @Override
    public String render(Help help) {
        Map<Heading, List<OptionSpec>> groups = help.commandSpec().options().stream()
                .filter(option -> !option.hidden())
                .collect(Collectors.groupingBy(GroupedOptionList::headingOf, TreeMap::new, Collectors.toList()));
        StringBuilder text = new StringBuilder();
        groups.forEach((heading, options) -> {
            Help.Layout layout = help.createDefaultLayout();
            options.forEach(option -> layout.addOption(option, help.parameterLabelRenderer()));
            text.append(help.createHeading("%n%s:%n", heading.text)).append(layout);
        });
        return text.toString();
    }

    private static Heading headingOf(OptionSpec option) {
        if (option.userObject() instanceof Setting<?> setting) {
            return Arrays.stream(Heading.values())
                    .filter(heading -> heading.name().equals(setting.section.name()))
                    .findFirst()
                    .orElse(Heading.MODEL);
        }
        if (!(option.userObject() instanceof Field field)) {
            return Heading.GENERAL;
        }
        OptionGroup group = field.isAnnotationPresent(OptionGroup.class)
                ? field.getAnnotation(OptionGroup.class)
                : field.getDeclaringClass().getAnnotation(OptionGroup.class);
        return group == null ? Heading.GENERAL : group.value();
    }
}

package io.beamsstream.model.systematics;

import static io.beamsstream.model.ParameterPrior.gaussian;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** Which systematics an analysis fits, and the parameters that are their amplitudes. */
@Internal
public final class Systematics {
    /** Drops those that an analysis would inherit. */
    public static final String NONE = "none";

    /** Names, in which {@code *} stands for any text. A table after a name makes shifts, which belong to the data. */
    public static final Setting<List<String>> PATTERNS = Setting.<List<String>>repeatable(
                    Section.SYSTEMATICS, "systematic", "NAME", List.of(), Systematics::parse)
            .describedAs(
                    "Fit the amplitude of the objects' shifts of this name; * stands for any text. With a table, NAME=TABLE[:SCALE] makes the shifts from the same objects under that systematic. Repeatable.");

    /** Fifty sigma: beyond any posterior, and short of overflow. */
    private static final double GREATEST_AMPLITUDE = 50;

    private Systematics() {}

    /** In order: the names that are spelt out, and those present in a catalogue that match a pattern. */
    public static List<String> namesIn(Collection<String> present, List<String> patterns) {
        Stream<String> spelt = patterns.stream().filter(pattern -> !pattern.contains("*"));
        Stream<String> matched =
                present.stream().filter(name -> patterns.stream().anyMatch(pattern -> matches(pattern, name)));
        return Stream.concat(spelt, matched).distinct().sorted().toList();
    }

    /** The names among some parameters' that are those of amplitudes, without their prefix. */
    public static List<String> namedBy(Collection<String> parameters) {
        return parameters.stream()
                .filter(name -> name.startsWith(Shifts.PREFIX))
                .map(name -> name.substring(Shifts.PREFIX.length()))
                .toList();
    }

    public static List<Parameter> amplitudes(List<String> names) {
        return names.stream().map(Systematics::amplitude).toList();
    }

    private static List<String> parse(List<String> words) {
        List<String> patterns = words.stream()
                .map(word -> word.split("=", 2)[0].strip())
                .filter(pattern -> !pattern.isEmpty() && !pattern.equals(NONE))
                .distinct()
                .sorted()
                .toList();
        for (String pattern : patterns) {
            if (!Shifts.isName(pattern.replace('*', 'x'))) {
                throw new IllegalArgumentException(UserText.quote(pattern) + " cannot name a systematic: use "
                        + Shifts.NAME_RULE + ", with * for any text");
            }
        }
        if (patterns.size() > Shifts.MAX_SYSTEMATICS) {
            throw new IllegalArgumentException(Shifts.tooMany("the options name", patterns.size()));
        }
        return patterns;
    }

    /** Each piece between stars is taken at its first place, which is always right and never backtracks. */
    static boolean matches(String pattern, String name) {
        String[] pieces = pattern.split("\\*", -1);
        if (pieces.length == 1 || !name.startsWith(pieces[0])) {
            return pattern.equals(name);
        }
        int reached = pieces[0].length();
        for (int i = 1; i < pieces.length - 1; i++) {
            int found = name.indexOf(pieces[i], reached);
            if (found < 0) {
                return false;
            }
            reached = found + pieces[i].length();
        }
        return name.substring(reached).endsWith(pieces[pieces.length - 1]);
    }

    private static Parameter amplitude(String name) {
        Label label = new Label(name, " (σ)", "s_{\\rm " + name.replace("_", "\\_") + "}", "", "Systematics");
        return new Parameter(
                Shifts.PREFIX + name,
                Parameter.Role.SYSTEMATIC,
                label,
                gaussian(0, 1),
                -GREATEST_AMPLITUDE,
                GREATEST_AMPLITUDE);
    }
}

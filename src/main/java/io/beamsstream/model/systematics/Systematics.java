package io.beamsstream.model.systematics;

import static io.beamsstream.model.ParameterPrior.gaussian;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.parameter.Label;
import io.beamsstream.model.parameter.Parameter;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/**
 * The systematics whose amplitudes an analysis fits.
 *
 * @param patterns as given: names, in which {@code *} stands for any text
 * @param names those that the patterns come to in one catalogue, in order
 */
@Internal
public record Systematics(List<String> patterns, List<String> names) {
    public static final Systematics NONE = new Systematics(List.of(), List.of());

    /** Fifty sigma: beyond any posterior, and short of overflow. */
    private static final double GREATEST_AMPLITUDE = 50;

    /** Until it is told what is {@link #in} a catalogue, it has only the names that are spelt out. */
    public static Systematics of(Collection<String> patterns) {
        for (String pattern : patterns) {
            if (!Shifts.isName(pattern.replace('*', 'x'))) {
                throw new IllegalArgumentException(UserText.quote(pattern) + " cannot name a systematic: use "
                        + Shifts.NAME_RULE + ", with * for any text");
            }
        }
        List<String> distinct = patterns.stream().distinct().sorted().toList();
        if (distinct.size() > Shifts.MAX_SYSTEMATICS) {
            throw new IllegalArgumentException(Shifts.tooMany("the options name", distinct.size()));
        }
        return new Systematics(distinct, List.of()).in(List.of());
    }

    /** The names among some parameters' that are those of amplitudes, without their prefix. */
    public static List<String> namedBy(Stream<String> parameters) {
        return parameters
                .filter(name -> name.startsWith(Shifts.PREFIX))
                .map(name -> name.substring(Shifts.PREFIX.length()))
                .toList();
    }

    public Systematics in(Collection<String> present) {
        Stream<String> spelt = patterns.stream().filter(pattern -> !pattern.contains("*"));
        Stream<String> matched =
                present.stream().filter(name -> patterns.stream().anyMatch(pattern -> matches(pattern, name)));
        return new Systematics(
                patterns, Stream.concat(spelt, matched).distinct().sorted().toList());
    }

    /** One for each name. */
    public List<Parameter> amplitudes() {
        return names.stream().map(Systematics::amplitude).toList();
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

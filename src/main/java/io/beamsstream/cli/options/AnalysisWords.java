package io.beamsstream.cli.options;

import io.beamsstream.analysis.sample.Cuts;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Takes the value of {@code --analysis} apart into its name and its options. */
final class AnalysisWords {
    /** Their value runs to the next option, and may be in quotes. */
    private static final Pattern OF_TEXT =
            Pattern.compile("(?s)(--(?:cut|split|title))(?:=|\\s+)(?:\"([^\"]*)\"|'([^']*)'|(.*))");

    /** What a user would give the command itself. */
    private static final Pattern PROBABILITY = Pattern.compile("(?i)--column(?:=|\\s+)p_?Ia=");

    private AnalysisWords() {}

    static String[] of(String definition) {
        List<String> words = new ArrayList<>();
        for (String option : definition.strip().split("\\s+(?=--)", -1)) {
            Matcher text = OF_TEXT.matcher(option);
            if (text.matches()) {
                IntStream.rangeClosed(1, text.groupCount())
                        .mapToObj(text::group)
                        .filter(Objects::nonNull)
                        .forEach(words::add);
            } else {
                // Blanks inside a prior's brackets do not separate words.
                words.addAll(List.of(PROBABILITY
                        .matcher(option)
                        .replaceFirst(Cuts.P_COLUMN.flag() + "=")
                        .split("\\s+(?![^(]*\\))", -1)));
            }
        }
        return words.toArray(String[]::new);
    }
}

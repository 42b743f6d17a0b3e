package io.beamsstream.catalog.field;

import io.beamsstream.Internal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An option that may differ between surveys: {@code VALUE} is for all, and {@code SURVEY,SURVEY=VALUE} for those. */
@Internal
public final class BySurvey<T> {
    private static final String ANY = "*";

    private final Map<String, T> values;

    private BySurvey(Map<String, T> values) {
        this.values = values;
    }

    public static <T> BySurvey<T> none() {
        return new BySurvey<>(Map.of());
    }

    /** A later word replaces an earlier one for the same survey. */
    public static <T> BySurvey<T> parse(List<String> words, Function<String, T> parser) {
        Map<String, T> values = new LinkedHashMap<>();
        for (String word : words) {
            T value = parser.apply(word.substring(word.indexOf('=') + 1).strip());
            Set<String> surveys = surveysIn(word);
            (surveys.isEmpty() ? Set.of(ANY) : surveys).forEach(survey -> values.put(survey, value));
        }
        return new BySurvey<>(values);
    }

    /** Those before the word's equals sign, in their comparable form. */
    public static Set<String> surveysIn(String word) {
        return Stream.of(word.substring(0, Math.max(0, word.indexOf('='))).split(",", -1))
                .filter(survey -> !survey.isBlank())
                .map(Surveys::comparable)
                .collect(Collectors.toSet());
    }

    public Optional<T> of(String survey) {
        return values.isEmpty()
                ? Optional.empty()
                : Optional.ofNullable(values.getOrDefault(Surveys.comparable(survey), values.get(ANY)));
    }

    /** A misspelt survey would otherwise keep the default without a word. */
    public void warnOfAbsent(String option, Collection<String> present, Consumer<String> warnings) {
        Set<String> absent = new TreeSet<>(values.keySet());
        absent.remove(ANY);
        present.forEach(survey -> absent.remove(Surveys.comparable(survey)));
        if (!absent.isEmpty()) {
            warnings.accept(option + " names surveys that no object is from: " + String.join(", ", absent));
        }
    }
}

package io.beamsstream.survey;

import io.beamsstream.Internal;
import java.util.List;

/**
 * Which probability an object takes.
 *
 * @param preferred the first of these that has judged an object wins. Among any others, the newest probability does
 * @param optional whether an object may go without, because an analysis has a prior probability for it
 */
@Internal
public record Classifiers(List<String> preferred, boolean optional) {
    public static final Classifiers ANY = new Classifiers(List.of(), false);

    /** Lower is better. */
    public int rankOf(String classifier) {
        int place = preferred.indexOf(classifier);
        return place < 0 ? preferred.size() : place;
    }
}

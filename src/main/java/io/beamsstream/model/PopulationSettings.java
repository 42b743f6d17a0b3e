package io.beamsstream.model;

import io.beamsstream.Internal;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * The choices that only the population likelihood has.
 *
 * @param subsurveys by name, the rough mB at which half of the supernovae are found; infinite for one that is complete
 * @param bandSelection whether each limit also depends on redshift and colour
 * @param typicalErrors whether fits take the errors that are typical of their subsurvey and redshift, in place of their own
 */
@Internal
public record PopulationSettings(Map<String, Double> subsurveys, boolean bandSelection, boolean typicalErrors) {
    public static final PopulationSettings NONE = new PopulationSettings(Map.of(), false, false);

    public PopulationSettings {
        subsurveys = Collections.unmodifiableSortedMap(new TreeMap<>(subsurveys));
    }
}

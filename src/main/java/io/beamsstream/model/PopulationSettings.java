package io.beamsstream.model;

import io.beamsstream.Internal;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The choices that only the population likelihood has.
 *
 * @param subsurveys by name, the rough mB at which half of the supernovae are found; infinite for one that is complete
 * @param bandSelection whether each limit also depends on redshift and colour
 * @param typicalErrors whether fits take the errors that are typical of their subsurvey and redshift, in place of their own
 * @param photometric the subsurveys in which the catalogue has objects that were fitted over redshift
 */
@Internal
public record PopulationSettings(
        Map<String, Double> subsurveys, boolean bandSelection, boolean typicalErrors, Set<String> photometric) {
    public static final PopulationSettings NONE = new PopulationSettings(Map.of(), false, false);

    public PopulationSettings {
        subsurveys = Collections.unmodifiableSortedMap(new TreeMap<>(subsurveys));
        photometric = photometric.stream().filter(subsurveys::containsKey).collect(Collectors.toUnmodifiableSet());
    }

    public PopulationSettings(Map<String, Double> subsurveys, boolean bandSelection, boolean typicalErrors) {
        this(subsurveys, bandSelection, typicalErrors, Set.of());
    }
}

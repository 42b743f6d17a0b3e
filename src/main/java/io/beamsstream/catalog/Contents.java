package io.beamsstream.catalog;

import io.beamsstream.Internal;
import java.util.Collection;
import java.util.List;

/**
 * What in a catalogue calls for parameters of its own.
 *
 * @param systematics those that some object has shifts for
 * @param photometricSubsurveys those in which some object has a fitted redshift
 * @param classifiers in a catalogue, all that have judged its objects; in an analysis, those that have their own odds scales
 */
@Internal
public record Contents(
        Collection<String> systematics, Collection<String> photometricSubsurveys, Collection<String> classifiers) {
    public static final Contents NONE = new Contents(List.of(), List.of(), List.of());
}

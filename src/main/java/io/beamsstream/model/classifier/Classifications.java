package io.beamsstream.model.classifier;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Provenance;
import io.beamsstream.model.parameter.ContaminantParameters;
import io.beamsstream.model.parameter.Parameter;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/** Which classifiers have an odds scale of their own. The first has {@code A}, and each of the others {@code A.NAME}. */
@Internal
public final class Classifications {
    private static final String PREFIX = ContaminantParameters.ODDS_SCALE.name() + ".";

    /** Their names come from the data, and each costs a parameter. Any more share {@code A}. */
    private static final int MOST = 8;

    private Classifications() {}

    /**
     * All but the first, as their parameters spell them. Probabilities that name no classifier come first, and the prior last.
     *
     * @param hasPrior whether the analysis uses the objects that have no probability
     */
    public static List<String> afterTheFirst(Collection<String> classifiers, boolean hasPrior) {
        return classifiers.stream()
                .filter(name -> hasPrior || !name.equals(Provenance.PRIOR))
                .map(Parameter::plain)
                .distinct()
                .sorted(Comparator.comparing((String name) -> name.equals(Provenance.PRIOR))
                        .thenComparing(name -> name))
                .skip(1)
                .limit(MOST)
                .toList();
    }

    public static List<String> namedBy(Collection<String> parameters) {
        return parameters.stream()
                .filter(name -> name.startsWith(PREFIX))
                .map(name -> name.substring(PREFIX.length()))
                .toList();
    }

    /** The odds scale of a classifier, given those that have their own. */
    public static Parameter oddsScaleOf(String classifier, Collection<String> afterTheFirst) {
        String name = Parameter.plain(classifier);
        return afterTheFirst.contains(name)
                ? ContaminantParameters.ODDS_SCALE.forMember("." + name, name)
                : ContaminantParameters.ODDS_SCALE;
    }
}

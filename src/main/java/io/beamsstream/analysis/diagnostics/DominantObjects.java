package io.beamsstream.analysis.diagnostics;

import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.FittedObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Names the objects that alone move a parameter by a standard deviation. */
final class DominantObjects<T extends FittedObject> {
    /** No parameter moves by more than the scatter of an object's log likelihood, which a few draws give only roughly. */
    private static final double LEAST_SWAY = 0.4;

    /** Each costs a term for every particle. Among a handful of objects, all of them dominate. */
    private static final int MOST_EXAMINED = 32;

    private static final int MOST_NAMED = 5;

    private final Map<Integer, Double> suspects = new HashMap<>();
    private @Nullable List<String> warnings;

    /** @param sign 1 to add the object, -1 to take it out again */
    void tally(int slot, ObjectMeans means, int sign) {
        if (sign > 0
                ? means.sway() > LEAST_SWAY && suspects.put(slot, means.sway()) == null
                : suspects.remove(slot) != null) {
            warnings = null;
        }
    }

    List<String> warnings(Sample<T> sample, Catalog catalog, PosteriorSamples<T> samples) {
        if (warnings == null) {
            warnings = suspects.isEmpty() ? List.of() : examine(sample, catalog, samples);
        }
        return warnings;
    }

    private List<String> examine(Sample<T> sample, Catalog catalog, PosteriorSamples<T> samples) {
        Influences<T> influences = new Influences<>(samples);
        Leaders<Integer> examined = new Leaders<>(MOST_EXAMINED);
        suspects.forEach(examined::offer);
        List<String> found = new ArrayList<>();
        for (Leaders.Ranked<Integer> suspect : examined.inOrder()) {
            int slot = suspect.candidate();
            double[] sigmas =
                    influences.of(slot, Objects.requireNonNull(sample.at(slot))).sigmas();
            List<String> moved = IntStream.range(0, sigmas.length)
                    .filter(i -> Math.abs(sigmas[i]) >= 1)
                    .boxed()
                    .sorted(Comparator.comparingDouble(i -> -Math.abs(sigmas[i])))
                    .map(i -> samples.parameters().get(i).name())
                    .toList();
            ObjectId object = catalog.at(slot).object();
            if (!moved.isEmpty()) {
                found.add("the object " + UserText.quote(object.id())
                        + (object.survey().isEmpty() ? "" : " of " + UserText.quote(object.survey())) + " alone moves "
                        + String.join(", ", moved) + " by a standard deviation or more");
            }
        }
        return found.size() <= MOST_NAMED
                ? found
                : Stream.concat(
                                found.stream().limit(MOST_NAMED),
                                Stream.of(
                                        "more objects move a parameter as far, and the table of results has them all"))
                        .toList();
    }
}

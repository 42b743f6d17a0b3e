package io.beamsstream.analysis.sample;

import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.SaltFit;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What a reader of the estimate must know of how the objects in it were read, and which objects that concerns. */
final class Caveats {
    private final BitSet fromFit = new BitSet();
    final BitSet fittedRedshift = new BitSet();
    private final BitSet stated = new BitSet();
    private final BitSet withBias = new BitSet();
    private final BitSet uncorrectedFit = new BitSet();

    /** The measurement is null for a slot that is not in use. */
    void set(int slot, @Nullable Measurement used, boolean corrected, SampleRules<?> rules) {
        boolean fit = used != null && rules.readsFit(used);
        fromFit.set(slot, fit);
        fittedRedshift.set(slot, used != null && used.redshiftFit() != null);
        stated.set(slot, used != null && !fit);
        withBias.set(slot, used != null && !Double.isNaN(used.muBias()));
        uncorrectedFit.set(slot, fit && !corrected);
    }

    List<String> warnings(SampleRules<?> rules) {
        List<String> warnings = new ArrayList<>();
        BiConsumer<BitSet, String> say = (objects, text) -> {
            if (!objects.isEmpty()) {
                warnings.add(objects.cardinality() + " " + text);
            }
        };
        if (rules.modelsSelection) {
            say.accept(
                    withBias,
                    "objects carry a muBias, which is not used: the population likelihood models the selection itself");
            return warnings;
        }
        say.accept(
                uncorrectedFit,
                "distances are from raw light-curve fits with no bias correction, so selection biases this estimate."
                        + " Use --likelihood population");
        if (rules.totalErrors) {
            say.accept(
                    fromFit,
                    "errors are those of light-curve fits alone, but --total-errors adds no intrinsic scatter or peculiar"
                            + " velocity to them. The result is too precise, and may be biased: leave that option out");
        }
        if (!stated.isEmpty()) {
            say.accept(
                    fromFit,
                    "distances are from light-curve fits and " + stated.cardinality()
                            + " are stated as mu. The fit takes" + " them to share a zero point, M = "
                            + SaltFit.ABSOLUTE_MAGNITUDE + ", and any difference biases the cosmology");
        }
        return warnings;
    }
}

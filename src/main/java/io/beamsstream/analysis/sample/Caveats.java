package io.beamsstream.analysis.sample;

import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.Provenance;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cosmology.CmbFrame;
import io.beamsstream.model.biascor.BiasCorrection;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What a reader of the estimate must know of how the objects in it were read, and which objects that concerns. */
final class Caveats {
    final BitSet fromFit = new BitSet();
    private final BitSet doubtedZHel = new BitSet();
    final BitSet fittedRedshift = new BitSet();
    private final BitSet stated = new BitSet();
    private final BitSet withBias = new BitSet();
    private final BitSet uncorrectedFit = new BitSet();
    final BitSet biasSubtracted = new BitSet();
    final BitSet corrected = new BitSet();

    /** The measurement is null for a slot that is not in use. */
    final NameCounts dustMaps = new NameCounts();

    /** Of the objects whose probability is used. */
    final NameCounts classifiers = new NameCounts();

    void set(int slot, String survey, @Nullable Measurement used, SampleRules<?> rules) {
        String dustMap = used == null ? "" : Provenance.dustMapOf(used);
        dustMaps.set(slot, dustMap.isEmpty() ? null : dustMap);
        classifiers.set(
                slot,
                used != null && rules.mixture && !rules.countsAsConfirmed(used)
                        ? (rules.cuts.probabilityColumn.isEmpty()
                                ? Provenance.classifierOf(used)
                                : rules.cuts.probabilityColumn)
                        : null);
        biasSubtracted.set(slot, used != null && !Double.isNaN(rules.bias(survey, used)));
        corrected.set(
                slot,
                biasSubtracted.get(slot)
                        || (used != null
                                && rules.correction != null
                                && rules.correction.of(used.subsurveyIn(survey)) != null));
        boolean fit = used != null && rules.readsFit(used);
        fromFit.set(slot, fit);
        fittedRedshift.set(slot, used != null && used.redshiftFit() != null);
        doubtedZHel.set(slot, used != null && CmbFrame.contradict(used.z(), used.zHel()));
        stated.set(slot, used != null && !fit);
        withBias.set(slot, used != null && !Double.isNaN(used.muBias()));
        uncorrectedFit.set(slot, fit && !corrected.get(slot));
    }

    List<String> warnings(SampleRules<?> rules) {
        List<String> warnings = new ArrayList<>();
        BiConsumer<BitSet, String> say = (objects, text) -> {
            if (!objects.isEmpty()) {
                warnings.add(objects.cardinality() + " " + text);
            }
        };
        say.accept(
                doubtedZHel,
                "objects have a zHel that is further from their z than any motion could put it, so z is used in its place");
        if (rules.modelsSelection) {
            say.accept(
                    withBias,
                    "objects carry a muBias, which is not used: the population likelihood models the selection itself");
            List<String> unmodelled = rules.cuts.onFits();
            if (!unmodelled.isEmpty() && rules.correction == null) {
                say.accept(
                        fromFit,
                        "objects have passed cuts that the population likelihood does not model, which biases the cosmology: "
                                + UserText.printable(String.join(", ", unmodelled)) + ". Correct it with --biascor");
            }
            return warnings;
        }
        if (rules.correction != null) {
            BiasCorrection.Simulated simulation = rules.correction.simulation();
            say.accept(
                    withBias,
                    "objects carry a muBias, and so are corrected twice unless the simulation's carry one too");
            if (simulation.statedDistances() == 0) {
                say.accept(
                        stated,
                        "distances are stated as mu, but the correction is for light-curve fits. Give --distance salt");
            } else if (simulation.statedDistances() == simulation.objects()) {
                say.accept(
                        fromFit,
                        "distances are from light-curve fits, but the correction is for distances that are stated as mu");
            }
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

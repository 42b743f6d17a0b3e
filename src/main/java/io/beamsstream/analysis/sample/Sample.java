package io.beamsstream.analysis.sample;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.condition.NameCheck;
import io.beamsstream.model.Exclusion;
import io.beamsstream.model.FittedObject;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.columns.ObjectColumns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The part of the catalogue that one analysis uses, and a count of why the rest is left out. */
@Internal
public final class Sample<T extends FittedObject> {
    /** Clipping and typical errors look at every object, so they are looked at again only once this share has changed. */
    private static final double REVIEW_SHARE = 0.02;

    /** One object's change: it arrives if there is no {@code before}, and leaves if there is no {@code after}. */
    public record Edit<T>(
            int slot, @Nullable T before, @Nullable T after) {}

    public final ObjectColumns<T> objects;
    public final SampleRules<T> rules;
    public final Splits splits;

    private final Catalog catalog;
    private final double clip;

    private final Exclusions exclusions = new Exclusions();
    private final NameCheck names;
    private final Caveats caveats = new Caveats();
    private final @Nullable SimulationComparison simulation;

    /** One more than the row, so that zero means none. */
    private int[] rowOfSlot = new int[0];

    private int[] slotOfRow = new int[0];

    /** Kept here because the statistics would otherwise unpack every detection for them. A float holds a date to six minutes. */
    private float[] dateOfSlot = new float[0];

    private final BitSet confirmed = new BitSet();
    private final BitSet usedSlots = new BitSet();
    private int changesSinceLearning;

    /** After this many more changes the typical errors are renewed, however little they have moved. */
    private int changesUntilAveraging;

    public Sample(SampleRules<T> rules, Catalog catalog) {
        this.catalog = catalog;
        this.rules = rules;
        objects = new ObjectColumns<>(rules.likelihood.layout());
        clip = rules.cuts.clip;
        splits = new Splits(rules.settings, rules.modelsSelection);
        names = NamedFields.check(rules.settings);
        simulation = rules.correction == null ? null : new SimulationComparison(rules.correction, rules);
    }

    /**
     * Finds what must change in the sample now that these slots have. The caller then {@link #apply applies} each edit.
     *
     * @param exact whether to look at the clipping and the typical errors after any change at all
     */
    public List<Edit<T>> review(BitSet changed, boolean exact) {
        makeRoom();
        BitSet slots = changed;
        changesSinceLearning += clip > 0 || rules.usesTypicalErrors ? changed.cardinality() : 0;
        changesUntilAveraging -= rules.usesTypicalErrors ? changed.cardinality() : 0;
        boolean due = changesSinceLearning > (exact ? 0 : REVIEW_SHARE * objects.size()) || changesUntilAveraging < 0;
        if (due && learnFromAll()) {
            slots = new BitSet();
            slots.set(0, catalog.size());
        }
        return slots.stream()
                .mapToObj(slot -> new Edit<>(slot, at(slot), select(slot)))
                .filter(edit -> !Objects.equals(edit.before, edit.after))
                .toList();
    }

    /** Fills an empty sample, without holding an edit for every object at once. */
    public void takeInCatalog() {
        makeRoom();
        changesUntilAveraging = rules.usesTypicalErrors ? -1 : 0;
        learnFromAll();
        for (int slot = 0; slot < catalog.size(); slot++) {
            T object = select(slot);
            if (object != null) {
                apply(new Edit<>(slot, null, object));
            }
        }
    }

    private void makeRoom() {
        if (rowOfSlot.length < catalog.size()) {
            rowOfSlot = Arrays.copyOf(rowOfSlot, catalog.size() + catalog.size() / 8);
            slotOfRow = Arrays.copyOf(slotOfRow, rowOfSlot.length);
            dateOfSlot = Arrays.copyOf(dateOfSlot, rowOfSlot.length);
        }
    }

    public void apply(Edit<T> edit) {
        int row = rowOfSlot[edit.slot] - 1;
        usedSlots.set(edit.slot, edit.after != null);
        if (edit.after == null) {
            int movedSlot = slotOfRow[objects.size() - 1];
            objects.swapRemove(row);
            link(movedSlot, row);
            rowOfSlot[edit.slot] = 0;
        } else if (row < 0) {
            link(edit.slot, objects.size());
            objects.add(edit.after);
        } else {
            objects.set(row, edit.after);
        }
    }

    public @Nullable T at(int slot) {
        return uses(slot) ? objects.get(rowOfSlot[slot] - 1) : null;
    }

    public boolean uses(int slot) {
        return slot < rowOfSlot.length && rowOfSlot[slot] != 0;
    }

    /** A copy. */
    public BitSet usedSlots() {
        return (BitSet) usedSlots.clone();
    }

    /** A copy, with the slot of each of the objects. */
    public int[] slotsByRow() {
        return Arrays.copyOf(slotOfRow, objects.size());
    }

    public List<Splits.Sides> sides() {
        return splits.sidesWithin(usedSlots);
    }

    /** Meaningful only for a slot in use. */
    public boolean countsAsConfirmed(int slot) {
        return confirmed.get(slot);
    }

    /** Those in use by date, with undated objects first in their order of arrival. */
    public int[] slotsInTimeOrder() {
        // The date's bits above the slot's, so that a sort of primitives orders both. Most streams come sorted.
        long[] keys = new long[objects.size()];
        for (int slot = 0, next = 0; next < keys.length; slot++) {
            if (uses(slot)) {
                keys[next++] = (long) Float.floatToIntBits(dateOfSlot[slot]) << 32 | slot;
            }
        }
        Arrays.sort(keys);
        int[] slots = new int[keys.length];
        Arrays.setAll(slots, i -> (int) keys[i]);
        return slots;
    }

    public Map<String, Integer> cutCounts() {
        return exclusions.byReason();
    }

    /** What a reader of the estimate must know of the objects that are in it, or are not. */
    public List<String> warnings() {
        List<String> warnings = exclusions.warnings();
        warnings.addAll(names.unknownFields());
        warnings.addAll(names.unknownValues());
        warnings.addAll(splits.warnings());
        warnings.addAll(caveats.warnings(rules));
        warnings.addAll(simulation == null ? List.of() : simulation.warnings());
        Integer unfitted = cutCounts().get(Exclusion.FITTED_REDSHIFT.reason());
        if (unfitted != null) {
            warnings.add(
                    unfitted
                            + " objects were fitted over redshift, and are left out. Only --likelihood population can use them");
        }
        return warnings;
    }

    /** Whether any distance is from a light-curve fit. */
    public boolean hasFits() {
        return !caveats.fromFit.isEmpty();
    }

    /** How many objects have their dust from each map. */
    public Map<String, Integer> dustMaps() {
        return caveats.dustMaps.counts();
    }

    /** How many have their probability from each classifier. The name is empty for those that give none. */
    public Map<String, Integer> classifiers() {
        return caveats.classifiers.counts();
    }

    public int fittedRedshifts() {
        return caveats.fittedRedshift.cardinality();
    }

    /** How many objects are corrected in any way. */
    public int biasCorrected() {
        return caveats.corrected.cardinality();
    }

    /** Whether any has had its own {@code muBias}, or the bias table's, taken from it. */
    public boolean subtractsBias() {
        return !caveats.biasSubtracted.isEmpty();
    }

    /** Known only where a simulation corrects the sample. */
    public int objectsIn(String subsurvey) {
        return simulation == null ? 0 : simulation.objectsIn(subsurvey);
    }

    private void link(int slot, int row) {
        rowOfSlot[slot] = row + 1;
        slotOfRow[row] = slot;
    }

    private @Nullable T select(int slot) {
        Detection detection = catalog.at(slot);
        Measurement measurement = detection.measurement();
        names.see(detection);
        Exclusion cut = measurement == null ? null : rules.exclusion(detection.object(), measurement);
        T object = null;
        if (measurement != null && cut == null) {
            object = rules.objectOf(detection.object().survey(), measurement);
            dateOfSlot[slot] = measurement.mjd() > 0 ? (float) measurement.mjd() : 0;
            confirmed.set(slot, rules.countsAsConfirmed(measurement));
        }
        Measurement used = object == null ? null : measurement;
        splits.set(slot, detection.object(), used);
        caveats.set(slot, detection.object().survey(), used, rules);
        if (simulation != null) {
            simulation.set(slot, detection.object().survey(), used);
        }
        exclusions.set(slot, cut == null ? null : Plausibility.named(cut, detection.object()));
        return object;
    }

    /** Whatever depends on the other objects. Returns whether any object may now be selected differently. */
    private boolean learnFromAll() {
        changesSinceLearning = 0;
        if (clip > 0) {
            List<Supernova> candidates = new ArrayList<>();
            forEachCandidate((survey, measurement) -> candidates.add(rules.place(survey, measurement)));
            rules.band = ClipBand.around(candidates, clip);
        }
        if (rules.usesTypicalErrors) {
            Map<String, List<TypicalErrors.Fit>> fits = new HashMap<>();
            forEachCandidate((survey, measurement) -> fits.computeIfAbsent(
                            measurement.subsurveyIn(survey), unused -> new ArrayList<>())
                    .add(new TypicalErrors.Fit(
                            measurement.z(),
                            rules.place(survey, measurement).pIa(),
                            Objects.requireNonNull(measurement.salt()))));
            TypicalErrors fresh = TypicalErrors.of(fits);
            if (changesUntilAveraging < 0 || fresh.differsFrom(rules.typicalErrors, fits)) {
                rules.typicalErrors = fresh;
                changesUntilAveraging = catalog.size();
                return true;
            }
        }
        return clip > 0;
    }

    private void forEachCandidate(BiConsumer<String, Measurement> action) {
        for (int slot = 0; slot < catalog.size(); slot++) {
            Detection detection = catalog.at(slot);
            Measurement measurement = detection.measurement();
            if (measurement != null && rules.failedCut(detection.object(), measurement) == null) {
                action.accept(detection.object().survey(), measurement);
            }
        }
    }
}

package io.beamsstream.catalog;

import io.beamsstream.Internal;
import io.beamsstream.catalog.codec.DetectionBytes;
import io.beamsstream.catalog.store.DetectionPage;
import io.beamsstream.catalog.store.ExtraMemory;
import io.beamsstream.catalog.store.SlotIndex;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The current statement about every object. The highest revision wins, and between equal or missing revisions the later
 * statement does. A retracted object keeps its slot and revision, so that a late, older statement cannot revive it.
 *
 * <p>One thread writes. Others may call {@link #get}, {@link #slotOf}, {@link #some} and {@link #pack}.
 */
public final class Catalog {
    /** What a detection did to the catalogue. */
    public enum Outcome {
        ADDED,
        REPLACED,
        RETRACTED,
        REPEATED,
        STALE;

        public boolean changedCatalog() {
            return this != REPEATED && this != STALE;
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Of those in which an id is sought when its survey is not given. Their names come from the data. */
    private static final int MOST_SURVEYS = 1000;

    private final List<DetectionPage> pages = new ArrayList<>();
    private final SlotIndex slots = new SlotIndex(slot -> pageOf(slot).object(slot % DetectionPage.SLOTS));
    private final ExtraMemory extraMemory;
    private final Consumer<String> warnings;
    /** How many objects have shifts for each systematic. */
    private final Map<String, Integer> systematics = new HashMap<>();

    /** How many objects of each subsurvey have a fitted redshift. */
    private final Map<String, Integer> photometricSubsurveys = new HashMap<>();

    /** Those of the unconfirmed objects. */
    private final Map<String, Integer> classifiers = new HashMap<>();

    private final Set<String> surveys = new LinkedHashSet<>();
    private int size;
    private long overLimits;
    private long trimmings;
    private boolean hasHeldTexts;

    /** @param extraFields the extra fields worth their memory, because a cut reads them. It keeps no others */
    public Catalog(Set<String> extraFields) {
        this(extraFields, 0, warning -> {});
    }

    /**
     * Keeps the other extra fields too, for a later cut, until all of them together take so many bytes.
     *
     * @param warnings hears of fields that are not kept: at the first, and each time that their count doubles
     */
    @Internal
    public Catalog(Set<String> extraFields, long extraBytes, Consumer<String> warnings) {
        extraMemory = new ExtraMemory(
                Stream.concat(extraFields.stream(), Provenance.FIELDS.stream()).collect(Collectors.toSet()),
                extraBytes);
        this.warnings = warnings;
    }

    public synchronized Outcome apply(Detection detection) {
        String leftOut = detection.extras().leftOut();
        if (leftOut != null && Long.bitCount(++overLimits) == 1) {
            warnings.accept("Extra fields beyond the limits have been left out of " + overLimits
                    + " of the detections, " + Extras.explainLimits(leftOut));
        }
        Detection current = get(detection.object());
        if (current == null) {
            if (detection.equals(Detection.retraction(detection.object()))) {
                return Outcome.REPEATED;
            }
            put(detection);
            return detection.measurement() == null ? Outcome.RETRACTED : Outcome.ADDED;
        }
        if (detection.revision() != Detection.NO_REVISION && detection.revision() < current.revision()) {
            return Outcome.STALE;
        }
        long highest = Math.max(detection.revision(), current.revision());
        Detection next = new Detection(current.object(), highest, detection.measurement());
        if (next.equals(current)) {
            return Outcome.REPEATED;
        }
        put(next);
        if (next.measurement() == null) {
            return Outcome.RETRACTED;
        }
        return current.measurement() == null ? Outcome.ADDED : Outcome.REPLACED;
    }

    /** Stores a statement whatever its revision, as when restoring. Returns its slot. */
    public synchronized int put(Detection detection) {
        int slot = slotOf(detection.object());
        if (slot < 0) {
            slot = size++;
            if (surveys.size() < MOST_SURVEYS) {
                surveys.add(detection.object().survey());
            }
            slots.add(detection.object(), slot);
            if (slot % DetectionPage.SLOTS == 0) {
                pages.add(new DetectionPage(extraMemory));
            }
        } else {
            count(at(slot), -1);
        }
        count(detection, 1);
        hasHeldTexts |= detection.extras().hasTexts();
        if (!pageOf(slot).set(slot % DetectionPage.SLOTS, detection)
                && Long.bitCount(++trimmings) == 1
                && !detection.extras().isTrimmed()) {
            warnings.accept("There is no room in memory for the extra fields that no cut names, for " + trimmings
                    + " of the detections, such as "
                    + UserText.quote(detection.object().key())
                    + ". The state topic keeps them, so a new cut will only make one restart slower");
        }
        return slot;
    }

    /** Writes what a slot holds in a compact form, and says whose it is. */
    public synchronized ObjectId pack(int slot, ByteBuffer into) {
        Detection detection = at(slot);
        DetectionBytes.write(detection, into);
        return detection.object();
    }

    /** {@link #put Puts} the next statement that {@link #pack} wrote, and says whose it is. */
    public ObjectId unpack(ByteBuffer from) {
        Detection detection = DetectionBytes.read(from);
        put(detection);
        return detection.object();
    }

    public synchronized @Nullable Detection get(ObjectId object) {
        int slot = slotOf(object);
        return slot < 0 ? null : at(slot);
    }

    /** The objects of any survey that have this id. */
    @Internal
    public synchronized List<Detection> withId(String id) {
        return surveys.stream()
                .flatMap(survey -> Stream.ofNullable(get(new ObjectId(survey, id))))
                .toList();
    }

    /** At most so many objects, at even steps. The step only ever doubles, so that a plot of them holds still. */
    public synchronized List<Detection> some(int most) {
        int step = 1;
        while ((long) step * most < size()) {
            step *= 2;
        }
        List<Detection> some = new ArrayList<>();
        for (int slot = 0; slot < size(); slot += step) {
            some.add(at(slot));
        }
        return some;
    }

    /** The object's permanent place, from 0 in order of arrival, or -1 if it has none. */
    public synchronized int slotOf(ObjectId object) {
        return slots.find(object);
    }

    public Detection at(int slot) {
        return pageOf(Objects.checkIndex(slot, size)).get(slot % DetectionPage.SLOTS);
    }

    /** The number of slots, retracted objects included. */
    public int size() {
        return size;
    }

    /** Whether any object has ever been held with only some of its extra fields. */
    @Internal
    public synchronized boolean hasTrimmedExtras() {
        return trimmings > 0;
    }

    @Internal
    public synchronized boolean hasHeldTexts() {
        return hasHeldTexts;
    }

    /** Those that some object now has shifts for. */
    @Internal
    public Set<String> systematics() {
        return Collections.unmodifiableSet(systematics.keySet());
    }

    @Internal
    public Contents contents() {
        return new Contents(
                systematics(),
                Collections.unmodifiableSet(photometricSubsurveys.keySet()),
                Collections.unmodifiableSet(classifiers.keySet()));
    }

    /** How many systematics there would be with this detection in place of its object's last. */
    @Internal
    public int systematicsWith(Detection detection) {
        Detection current = get(detection.object());
        Set<String> names = new HashSet<>(systematics.keySet());
        if (current != null) {
            current.shifts().systematics().stream()
                    .filter(name -> systematics.getOrDefault(name, 0) == 1)
                    .forEach(names::remove);
        }
        names.addAll(detection.shifts().systematics());
        return names.size();
    }

    /** Any thread may read it, and sees each object as it is when the stream comes to it. */
    @Internal
    public Stream<Detection> stream() {
        return IntStream.range(0, sizeNow()).mapToObj(slot -> {
            synchronized (this) {
                return at(slot);
            }
        });
    }

    private synchronized int sizeNow() {
        return size;
    }

    private void count(Detection detection, int change) {
        detection.shifts().systematics().forEach(name -> count(systematics, name, change));
        Measurement measurement = detection.measurement();
        if (measurement != null && measurement.confirmed() == Confirmation.UNCONFIRMED) {
            count(classifiers, Provenance.classifierOf(measurement), change);
        }
        if (measurement != null && measurement.redshiftFit() != null) {
            count(
                    photometricSubsurveys,
                    measurement.subsurveyIn(detection.object().survey()),
                    change);
        }
    }

    private static void count(Map<String, Integer> counts, String name, int change) {
        counts.merge(name, change, (held, more) -> held + more == 0 ? null : held + more);
    }

    private DetectionPage pageOf(int slot) {
        return pages.get(slot / DetectionPage.SLOTS);
    }
}

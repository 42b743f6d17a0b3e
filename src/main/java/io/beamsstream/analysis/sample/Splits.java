package io.beamsstream.analysis.sample;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.condition.Condition;
import io.beamsstream.catalog.condition.FieldValues;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Which of a sample's objects are on which side of each split that its analysis asks for. */
@Internal
public final class Splits {
    /** Of splits, and of the values of one field that are left out in turn. Each costs a fit. */
    private static final int MOST = 32;

    /** Of one field. Each takes a bit for every object. */
    private static final int MOST_VALUES_HELD = 128;

    private static final Pattern SYNTAX = Pattern.compile("(?s)\\s*(\\w[\\w .-]{0,39}?)\\s*=(?!=)(.*)");

    public record Split(String name, Condition condition) {
        private static Split parse(String text) {
            Matcher parts = SYNTAX.matcher(text);
            if (!parts.matches()) {
                throw new IllegalArgumentException(
                        UserText.quote(text) + " is not a split: write a name, = and a condition, as in 'red=c>0'");
            }
            return new Split(parts.group(1), Condition.parse(parts.group(2)));
        }

        @Override
        public String toString() {
            return name + "=" + condition;
        }
    }

    /**
     * Two disjoint parts of the sample, by slot.
     *
     * @param leavesOut whether only the first side is fitted, because the second is one value of a field
     * @param caveat empty unless the sides are not fair samples
     */
    public record Sides(String name, List<String> labels, List<BitSet> slots, boolean leavesOut, String caveat) {}

    public static final Setting<List<Split>> BY_CONDITION = Setting.<List<Split>>repeatable(
                    Section.COMPARISONS,
                    "split",
                    "NAME=CONDITION",
                    List.of(),
                    words -> words.stream().map(Split::parse).distinct().toList())
            .describedAs(
                    "Fit the objects that meet it and those that do not, and give their tension, as in 'massive=hostLogMass>10'. Repeatable.")
            .requiring(splits -> splits.size() <= MOST, "there may be " + MOST + " splits")
            .requiring(
                    splits -> splits.stream().map(Split::name).distinct().count() == splits.size(),
                    "two splits have one name");

    public static final Setting<List<String>> BY_FIELD = Setting.<List<String>>repeatable(
                    Section.COMPARISONS,
                    "split-by",
                    "FIELD",
                    List.of(),
                    words -> words.stream().map(String::strip).distinct().toList())
            .describedAs("Leave out each value of this field in turn, and give its tension with the rest. Repeatable.")
            .requiring(fields -> fields.size() <= MOST, "there may be " + MOST + " fields to split by");

    private final Map<Split, List<BitSet>> byCondition = new LinkedHashMap<>();
    private final Map<String, Map<String, BitSet>> byField = new LinkedHashMap<>();
    private final Set<String> overflowing = new HashSet<>();
    private final boolean modelsSelection;
    private long changes;

    Splits(Settings settings, boolean modelsSelection) {
        this.modelsSelection = modelsSelection;
        settings.get(BY_CONDITION).forEach(split -> byCondition.put(split, List.of(new BitSet(), new BitSet())));
        settings.get(BY_FIELD).forEach(field -> byField.put(field, new TreeMap<>()));
    }

    public boolean areAsked() {
        return !byCondition.isEmpty() || !byField.isEmpty();
    }

    /** Rises whenever an object may have changed sides. */
    public long changes() {
        return changes;
    }

    /** The measurement is null for a slot that is not in use. */
    void set(int slot, ObjectId object, @Nullable Measurement used) {
        if (!areAsked()) {
            return;
        }
        changes++;
        FieldValues values = used == null ? null : new FieldValues(object, used);
        byCondition.forEach((split, sides) -> {
            Boolean holds = values == null ? null : split.condition.holdsFor(values);
            sides.get(0).set(slot, holds != null && holds);
            sides.get(1).set(slot, holds != null && !holds);
        });
        byField.forEach((field, groups) -> {
            groups.values().removeIf(slots -> {
                slots.clear(slot);
                return slots.isEmpty();
            });
            String value = values == null ? "" : values.text(field);
            if (groups.size() == MOST_VALUES_HELD && !value.isEmpty() && !groups.containsKey(value)) {
                overflowing.add(field);
            } else if (!value.isEmpty()) {
                groups.computeIfAbsent(value, unused -> new BitSet()).set(slot);
            }
        });
    }

    /** Copies, for another thread. */
    List<Sides> sidesWithin(BitSet used) {
        List<Sides> all = new ArrayList<>();
        byCondition.forEach((split, sides) -> all.add(new Sides(
                split.name,
                List.of(split.condition.toString(), "the others"),
                sides.stream().map(slots -> (BitSet) slots.clone()).toList(),
                false,
                modelsSelection && Cuts.isOnFits(split.condition)
                        ? "the population likelihood does not model a cut on the fits, so each side's own fit may be biased"
                        : "")));
        byField.forEach((field, groups) -> groups.entrySet().stream()
                .sorted(Comparator.comparingInt(group -> -group.getValue().cardinality()))
                .limit(MOST)
                .sorted(Map.Entry.comparingByKey())
                .forEach(group -> {
                    BitSet rest = (BitSet) used.clone();
                    rest.andNot(group.getValue());
                    all.add(new Sides(
                            field + " " + group.getKey(),
                            List.of("without " + group.getKey(), group.getKey()),
                            List.of(rest, (BitSet) group.getValue().clone()),
                            true,
                            ""));
                }));
        return all;
    }

    List<String> warnings() {
        return byField.keySet().stream()
                .filter(field -> overflowing.contains(field)
                        || byField.getOrDefault(field, Map.of()).size() > MOST)
                .map(field -> "--split-by " + UserText.printable(field) + " has more than " + MOST
                        + " values, so only that many of the commonest are left out. Use --split for a range")
                .toList();
    }
}

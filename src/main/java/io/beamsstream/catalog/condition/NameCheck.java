package io.beamsstream.catalog.condition;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the fields and values that options name and no object has, since a misspelt one would cut every object, or none. */
@Internal
public final class NameCheck {
    /** Of the names and values that objects do have, so many are kept to suggest from. */
    private static final int MOST_KEPT = 512;

    private static final int SUGGESTED = 3;

    private final List<Condition> conditions;
    private final Set<String> otherFields;
    private final Set<String> unseen = new HashSet<>();
    private final Set<String> unseenAsNumbers = new HashSet<>();
    private final Set<Condition.Named> unseenValues = new LinkedHashSet<>();
    private final Set<String> known = new TreeSet<>();
    private final Map<String, Set<String>> knownValues = new HashMap<>();
    private boolean any;

    /** The other fields may be of any kind. */
    public NameCheck(List<Condition> conditions, Set<String> otherFields) {
        this.conditions = conditions;
        this.otherFields = otherFields;
        conditions.stream().flatMap(Condition::names).forEach(unseenAsNumbers::add);
        conditions.forEach(condition -> unseenValues.addAll(condition.values()));
        unseen.addAll(unseenAsNumbers);
        unseen.addAll(otherFields);
    }

    public void see(Detection detection) {
        Measurement measurement = detection.measurement();
        if (measurement == null || (unseen.isEmpty() && unseenAsNumbers.isEmpty() && unseenValues.isEmpty())) {
            return;
        }
        FieldValues object = new FieldValues(detection.object(), measurement);
        unseen.removeIf(name -> !object.text(name).isEmpty());
        unseenAsNumbers.removeIf(name -> !Double.isNaN(object.number(name)));
        unseenValues.removeIf(named -> object.is(named.field(), named.value()));
        if (!any) {
            Field.ALL.stream()
                    .flatMap(field -> field.aliases().stream())
                    .filter(name -> !object.text(name).isEmpty())
                    .forEach(known::add);
        }
        any = true;
        for (int i = 0; !unseen.isEmpty() && i < measurement.extras().size() && known.size() < MOST_KEPT; i++) {
            known.add(measurement.extras().name(i));
        }
        for (Condition.Named named : unseenValues) {
            Set<String> values = knownValues.computeIfAbsent(named.field(), unused -> new TreeSet<>());
            if (values.size() < MOST_KEPT) {
                values.add(object.text(named.field()));
            }
        }
    }

    /** One sentence for each. There are none until an object has been seen. */
    public List<String> unknownFields() {
        Stream<String> ofConditions = conditions.stream()
                .flatMap(condition -> condition
                        .lacking(name -> !unseen.contains(name), name -> !unseenAsNumbers.contains(name))
                        .map(name -> UserText.quote(condition.toString()) + " names " + lacking(name)));
        Stream<String> ofOthers =
                otherFields.stream().filter(unseen::contains).map(name -> "an option names " + lacking(name));
        return any ? Stream.concat(ofConditions, ofOthers).toList() : List.of();
    }

    /** The same, of fields that there are. */
    public List<String> unknownValues() {
        return unseenValues.stream()
                .filter(named -> any && !unseen.contains(named.field()))
                .limit(SUGGESTED)
                .map(named -> "no object's %s is %s. The nearest values are %s"
                        .formatted(
                                UserText.printable(named.field()),
                                UserText.quote(named.value()),
                                nearest(named.value(), knownValues.getOrDefault(named.field(), Set.of()))))
                .toList();
    }

    private String lacking(String name) {
        return UserText.quote(name)
                + (unseen.contains(name)
                        ? ", which no object has. The nearest names are " + nearest(name, known)
                        : ", which is text, and so can be compared only by =, != or in");
    }

    private static String nearest(String wanted, Set<String> choices) {
        return choices.stream()
                .filter(choice -> !choice.isEmpty())
                .sorted(Comparator.comparingInt(
                        choice -> editDistance(Field.normalise(wanted), Field.normalise(choice))))
                .limit(SUGGESTED)
                .map(UserText::quote)
                .collect(Collectors.joining(", "));
    }

    /** Levenshtein's. */
    private static int editDistance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[to.length()];
    }
}

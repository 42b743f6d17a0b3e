package io.beamsstream.analysis.sample;

import io.beamsstream.Internal;
import io.beamsstream.catalog.condition.Condition;
import io.beamsstream.catalog.condition.NameCheck;
import io.beamsstream.model.settings.Settings;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** The fields that an analysis's options name. */
@Internal
public final class NamedFields {
    private NamedFields() {}

    public static Stream<String> in(Settings settings) {
        return Stream.concat(conditions(settings).stream().flatMap(Condition::names), others(settings).stream());
    }

    /** A new one. */
    public static NameCheck check(Settings settings) {
        return new NameCheck(conditions(settings), others(settings));
    }

    private static List<Condition> conditions(Settings settings) {
        return Stream.concat(
                        settings.get(Cuts.CONDITIONS).stream(),
                        settings.get(Splits.BY_CONDITION).stream().map(Splits.Split::condition))
                .toList();
    }

    private static Set<String> others(Settings settings) {
        Set<String> fields = new TreeSet<>(settings.get(Splits.BY_FIELD));
        fields.add(settings.get(Cuts.P_COLUMN));
        fields.remove("");
        return fields;
    }
}

package io.beamsstream.catalog.condition;

import io.beamsstream.Internal;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A condition on an object's fields, such as {@code abs(x1) < 3 and FIELD != C3}. It can only read fields and do arithmetic. */
@Internal
public final class Condition {
    /** The first releases had only this form, in which any text could name the field. */
    private static final Pattern RANGE =
            Pattern.compile("\\s*([^<>=]*[^<>=\\s])\\s*([<>]=?)\\s*([-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?)\\s*");

    /** What could be a column's name, as g-r or E(B-V) could. */
    private static final Pattern COLUMN =
            Pattern.compile("(?i)(?!.*\\b(and|or|not|in)\\b)[^-+(!][^()]*(\\([^()]*\\)|[^-+*/()!])?(?<![-+*/!])");

    private static final int MAX_LENGTH = 100_000;

    /** A value that a field is compared with. */
    public record Named(String field, String value) {}

    private final String text;

    /** 1 if it holds, 0 if it does not, and NaN if a number is missing. */
    private final ToDoubleFunction<FieldValues> truth;

    private final Set<String> fields;
    private final List<Named> values;

    /** The whole left side, where that could also be the name of one column. An object that has such a column goes by it. */
    private final @Nullable String column;

    Condition(
            String text,
            ToDoubleFunction<FieldValues> truth,
            Set<String> fields,
            List<Named> values,
            @Nullable String column) {
        this.text = text;
        this.truth = truth;
        this.fields = fields;
        this.values = values;
        this.column = column;
    }

    /** Throws {@link IllegalArgumentException}, which names the place of the fault. */
    public static Condition parse(String text) {
        if (text.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("a condition may have " + MAX_LENGTH + " characters");
        }
        Matcher range = RANGE.matcher(text);
        if (!range.matches() || !COLUMN.matcher(range.group(1)).matches()) {
            return ConditionParser.parse(text);
        }
        String name = range.group(1);
        String comparison = range.group(2);
        double bound = Double.parseDouble(range.group(3));
        String written = name + comparison + bound;
        ToDoubleFunction<FieldValues> ofColumn =
                object -> ConditionParser.compare(object.number(name), comparison, bound);
        Condition arithmetic;
        try {
            arithmetic = ConditionParser.parse(text);
        } catch (IllegalArgumentException onlyAName) {
            return new Condition(written, ofColumn, Set.of(name), List.of(), null);
        }
        return arithmetic.fields.equals(Set.of(name))
                ? new Condition(written, ofColumn, arithmetic.fields, List.of(), null)
                : new Condition(
                        written,
                        object ->
                                (Double.isNaN(object.number(name)) ? arithmetic.truth : ofColumn).applyAsDouble(object),
                        arithmetic.fields,
                        List.of(),
                        name);
    }

    /** Null if a missing number leaves it open. */
    public @Nullable Boolean holdsFor(FieldValues object) {
        double value = truth.applyAsDouble(object);
        return Double.isNaN(value) ? null : value == 1;
    }

    /** Why the object does not meet it, or null if it does. */
    public @Nullable String failedBy(FieldValues object) {
        Boolean holds = holdsFor(object);
        if (holds != null) {
            return holds ? null : text;
        }
        return fields.stream()
                .filter(field -> Double.isNaN(object.number(field)))
                .findFirst()
                .map(field -> "no " + field)
                .orElse(text);
    }

    /** Every name that it may read. */
    public Stream<String> names() {
        return Stream.concat(fields.stream(), Stream.ofNullable(column));
    }

    /** The fields that it needs and cannot have, where objects have only these. */
    Stream<String> lacking(Predicate<String> had, Predicate<String> hadAsNumber) {
        return column != null && hadAsNumber.test(column)
                ? Stream.empty()
                : fields.stream()
                        .filter(field -> !(values.stream().anyMatch(named -> named.field.equals(field))
                                        ? had
                                        : hadAsNumber)
                                .test(field));
    }

    List<Named> values() {
        return values;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Condition it && text.equals(it.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    /** Read again, it is the same condition. */
    @Override
    public String toString() {
        return text;
    }
}

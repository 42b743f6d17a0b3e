package io.beamsstream.catalog.table;

import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.rows.Rows;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Adds one table's columns to another's rows, by id and, where both have it, survey. */
final class Join {
    private final Map<ObjectId, List<String>> cellsByObject = new LinkedHashMap<>();

    /** Of each comparable identity, its first spelling, for a table that spells it otherwise. */
    private final Map<ObjectId, ObjectId> spellings = new HashMap<>();

    private final List<Integer> taken = new ArrayList<>();
    private final List<String> passedOver = new ArrayList<>();
    private final Rows main;
    private final Rows other;
    private final Identity inMain;
    private final Identity inOther;

    /** The columns that say which object a row is about. The survey's is -1 if it does not count. */
    private record Identity(int id, int survey) {
        static Identity in(Rows rows, Map<String, String> mapped) {
            return new Identity(find(Field.ID, rows, mapped), find(Field.SURVEY, rows, mapped));
        }

        ObjectId of(List<String> row) {
            return new ObjectId(survey < 0 ? "" : row.get(survey), row.get(id));
        }
    }

    /** @param mapped as given with {@code --column}, which holds for the joined table too where it has that column */
    Join(Rows main, Rows other, Map<String, String> mapped) throws TableException {
        this.main = main;
        this.other = other;
        Identity left = Identity.in(main, mapped);
        Identity right = Identity.in(other, mapped);
        if (left.id < 0 || right.id < 0) {
            throw new TableException("a join needs a column of ids in both tables (looked for %s), and %s has only %s"
                    .formatted(
                            String.join(", ", Field.ID.aliases()),
                            right.id < 0 ? "this one" : "the main one",
                            ColumnNames.list((right.id < 0 ? other : main).columns())));
        }
        boolean bySurvey = left.survey >= 0 && right.survey >= 0;
        inMain = bySurvey ? left : new Identity(left.id, -1);
        inOther = bySurvey ? right : new Identity(right.id, -1);
        chooseColumns(mapped.values());
        index();
    }

    Rows rows(Matches matches, Consumer<String> warnings) throws TableException {
        cellsByObject.keySet().stream().limit(1).forEach(matches::offer);
        main.forEachReadable(row -> matches.count(inMain.of(row), cellsOf(row) != null));
        if (!passedOver.isEmpty()) {
            warnings.accept(
                    "the main table has these columns too, and its own are used: " + ColumnNames.list(passedOver));
        }
        List<String> empty = Collections.nCopies(taken.size(), "");
        return new WidenedRows(
                main,
                taken.stream().map(other.columns()::get).toList(),
                row -> Objects.requireNonNullElse(cellsOf(row), empty));
    }

    private @Nullable List<String> cellsOf(List<String> row) {
        ObjectId object = inMain.of(row);
        return cellsByObject.get(
                cellsByObject.containsKey(object) ? object : spellings.get(Matches.comparable(object)));
    }

    /** A joined zHD must not displace the main table's z, so a field counts as there under any of its names, unless the user asks for the joined one. */
    private void chooseColumns(Collection<String> asked) {
        Set<Object> present = main.columns().stream().map(Join::meaning).collect(Collectors.toSet());
        for (int column = 0; column < other.columns().size(); column++) {
            String name = other.columns().get(column);
            if (column != inOther.id && column != inOther.survey && !name.isEmpty()) {
                boolean isAsked = ColumnNames.find(List.of(name), asked.stream()) >= 0
                        && ColumnNames.find(main.columns(), Stream.of(name)) < 0;
                if (present.contains(meaning(name)) && !isAsked) {
                    passedOver.add(name);
                } else {
                    taken.add(column);
                }
            }
        }
    }

    private void index() throws TableException {
        other.visit(new Rows.Visitor() {
            @Override
            public void row(long line, List<String> row) throws TableException {
                List<String> cells = taken.stream().map(row::get).toList();
                ObjectId object = inOther.of(row);
                ObjectId first =
                        Objects.requireNonNullElse(spellings.putIfAbsent(Matches.comparable(object), object), object);
                // 7 and 007 may be two objects, while FOUNDATION and 150 are one survey.
                List<String> earlier = cellsByObject.put(first.id().equals(object.id()) ? first : object, cells);
                if (earlier != null && !earlier.equals(cells)) {
                    unreadable(line, "an earlier row gives other values for " + UserText.quote(row.get(inOther.id)));
                }
            }

            @Override
            public void unreadable(long line, String fault) throws TableException {
                throw new TableException("line " + line + ": " + fault);
            }
        });
    }

    private static Object meaning(String column) {
        Object known = Shifts.looksLikeColumn(column) ? Shifts.Key.ofColumn(column) : ColumnNames.fieldOf(column);
        return known != null ? known : Field.normalise(column);
    }

    private static int find(Field field, Rows rows, Map<String, String> mapped) {

        Stream<String> asked = mapped.entrySet().stream()
                .filter(mapping -> Field.byAlias(mapping.getKey()) == field)
                .map(Map.Entry::getValue);
        return ColumnNames.find(rows.columns(), Stream.concat(asked, field.columnNames().stream()));
    }
}

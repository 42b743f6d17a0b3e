package io.beamsstream.catalog.table;

import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.field.Sentinels;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.rows.Rows;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Adds our own columns to tables that give the same things in another form: a fit in mB where we take x0, the
 * {@code lcparam} layout of JLA, Pantheon and Union3, and BBC's bins. An added column is named as in {@code x0 (from mB)}.
 */
final class PublishedLayouts {
    private static final Pattern ADDED = Pattern.compile("\\w+ \\(from (.+)\\)");

    private final Rows rows;

    private final Map<String, Function<List<String>, String>> added = new LinkedHashMap<>();

    private PublishedLayouts(Rows rows) {
        this.rows = rows;
    }

    static Rows translate(Rows rows) throws TableException {
        PublishedLayouts table = new PublishedLayouts(rows);
        table.addColumns();
        List<Function<List<String>, String>> cells = List.copyOf(table.added.values());
        return cells.isEmpty()
                ? rows
                : new WidenedRows(
                        rows,
                        List.copyOf(table.added.keySet()),
                        row -> cells.stream().map(cell -> cell.apply(row)).toList());
    }

    /** The file's own column that this one is, or was made from. */
    static String sourceOf(String column) {
        Matcher added = ADDED.matcher(column);
        return added.matches() ? added.group(1) : column;
    }

    private void addColumns() throws TableException {
        boolean lcparam = isLcparam(rows.columns());
        if (find("MUDIF") >= 0 && find("MUREF") >= 0) {
            addBins(find("MUDIF"), find("MUREF"), find("NFIT"));
        }
        if (lcparam) {
            // Its dz is not read, as in JLA's own likelihood: dmb holds the error of the redshift, and dz can be
            // negative.
            copy(Field.SURVEY, find("set"));
            copy(Field.HOST_LOG_MASS, find("3rdvar", "logMst"));
        }
        if (find(Field.X1) >= 0 && find(Field.C) >= 0 && (!lcparam || hasFits())) {
            addFit();
        } else if (lcparam) {
            copy(Field.MU, find("mb"));
            copy(Field.MU_ERR, find("dmb", "e_mb"));
        }
    }

    /** Names such as set and mb could mean anything in another table, so they count only together. */
    static boolean isLcparam(List<String> columns) {
        return Stream.of("name", "zcmb", "zhel", "mb").allMatch(name -> ColumnNames.find(columns, Stream.of(name)) >= 0)
                && ColumnNames.find(columns, Stream.of("dmb", "e_mb")) >= 0;
    }

    /** BBC's M0DIF gives each bin's distance less a reference. An empty bin keeps its row, for a covariance, but is no object. */
    private void addBins(int difference, int reference, int count) {
        convert(Field.MU, difference, (row, offset) -> offset + NumberCells.parse(row.get(reference)));
        copy(Field.MU_ERR, find("MUDIFERR"));
        add(Field.RETRACTED, count, row -> Boolean.toString(NumberCells.parse(row.get(count)) == 0));
    }

    /** JLA's mb is a fit's. The others' is already standardised, and their stretch and colour are zero. */
    private boolean hasFits() throws TableException {
        int stretch = find(Field.X1);
        int colour = find(Field.C);
        AtomicBoolean found = new AtomicBoolean();
        rows.forEachReadable(row -> found.compareAndSet(
                false,
                Math.abs(NumberCells.parse(row.get(stretch))) > 0 || Math.abs(NumberCells.parse(row.get(colour))) > 0));
        return found.get();
    }

    private void addFit() {
        int amplitude = find(Field.X0);
        int magnitude = find("mB");
        if (amplitude < 0 && magnitude < 0) {
            return;
        }
        ToDoubleFunction<List<String>> x0 = row -> amplitude >= 0
                ? NumberCells.parse(row.get(amplitude))
                : SaltFit.x0Of(NumberCells.parse(row.get(magnitude)));
        ToDoubleFunction<List<String>> perMagnitude = row -> -0.4 * Math.log(10) * x0.applyAsDouble(row);
        convert(Field.X0, magnitude, (row, mB) -> SaltFit.x0Of(mB));
        convert(Field.X0_ERR, find("mBErr", "dmb", "e_mb"), (row, error) -> -error * perMagnitude.applyAsDouble(row));
        convert(
                Field.COV_X1_X0,
                find("cov_mB_x1", "cov_x1_mB", "mB_x1_cov", "cov_m_s", "cov_mb_s"),
                (row, covariance) -> covariance * perMagnitude.applyAsDouble(row));
        convert(
                Field.COV_C_X0,
                find("cov_mB_c", "cov_c_mB", "mB_c_cov", "cov_m_c"),
                (row, covariance) -> covariance * perMagnitude.applyAsDouble(row));
    }

    /** A cell that is no number, or a sentinel, is passed on as it is, to be reported like any other. */
    private void convert(
            Field field, int column, java.util.function.ToDoubleBiFunction<List<String>, Double> fromRowAndCell) {
        add(field, column, row -> {
            double cell = NumberCells.parse(row.get(column));
            double value = fromRowAndCell.applyAsDouble(row, cell);
            return Double.isNaN(value) || Sentinels.isSentinel(cell) ? row.get(column) : Double.toString(value);
        });
    }

    private void copy(Field field, int column) {
        add(field, column, row -> row.get(column));
    }

    private void add(Field field, int source, Function<List<String>, String> cell) {
        if (source >= 0 && find(field) < 0) {
            added.put(
                    field + " (from "
                            + rows.columns().get(source).replaceAll("[()]", " ").strip() + ")",
                    cell);
        }
    }

    private int find(Field field) {
        return find(field.columnNames().toArray(String[]::new));
    }

    private int find(String... columns) {
        return ColumnNames.find(rows.columns(), Stream.of(columns));
    }
}

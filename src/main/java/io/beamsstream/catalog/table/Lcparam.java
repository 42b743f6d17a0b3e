package io.beamsstream.catalog.table;

import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.codec.Field;
import io.beamsstream.catalog.codec.Sentinels;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The {@code lcparam} layout of JLA, Pantheon and Union3, which Cobaya and CosmoMC read. Its names, such as {@code set} and
 * {@code dz}, could mean anything in another table, so they count only together.
 */
final class Lcparam {
    /** Pantheon and Union3 name this column last, and leave it out of their rows. Nothing reads it. */
    static final String OPTIONAL_LAST_COLUMN = "biascor";

    private final Rows rows;
    private final List<String> names;
    private final Map<Field, Function<List<String>, String>> added = new EnumMap<>(Field.class);

    private Lcparam(Rows rows) {
        this.rows = rows;
        names = rows.columns().stream().map(Field::normalise).toList();
    }

    /** Adds our own columns to a table in this layout, and leaves any other as it is. */
    static Rows translate(Rows rows) throws TableException {
        Lcparam table = new Lcparam(rows);
        return table.has("name", "zcmb", "zhel") ? table.widened() : rows;
    }

    private Rows widened() throws TableException {
        copy(Field.ID, "name");
        copy(Field.MU_ERR, "dmu");
        if (has("dz", "mb", "dmb")) {
            copy(Field.Z_ERR, "dz");
            copy(Field.SURVEY, "set");
            // A table without host masses fills their column with zeros.
            add(Field.HOST_LOG_MASS, "3rdvar", row -> number(row, "3rdvar") == 0 ? "" : text(row, "3rdvar"));
            if (hasFits()) {
                addFit();
            } else {
                copy(Field.MU, "mb");
                copy(Field.MU_ERR, "dmb");
            }
        }
        return new WidenedRows(
                rows,
                added.keySet().stream().map(Field::toString).toList(),
                row -> added.values().stream().map(cell -> cell.apply(row)).toList());
    }

    /** JLA's mb is a fit's. The others' is already standardised, and their stretch and colour are zero. */
    private boolean hasFits() throws TableException {
        AtomicBoolean found = new AtomicBoolean();
        if (has("x1", "dx1", "color", "dcolor")) {
            rows.forEachReadable(row ->
                    found.compareAndSet(false, Math.abs(number(row, "x1")) > 0 || Math.abs(number(row, "color")) > 0));
        }
        return found.get();
    }

    private void addFit() {
        copy(Field.X1_ERR, "dx1");
        copy(Field.C, "color");
        copy(Field.C_ERR, "dcolor");
        copy(Field.COV_X1_C, "cov_s_c");
        convert(Field.X0, "mb", (x0, mB) -> x0);
        convert(Field.X0_ERR, "dmb", (x0, error) -> -error * x0PerMagnitude(x0));
        convert(Field.COV_X1_X0, "cov_m_s", (x0, covariance) -> covariance * x0PerMagnitude(x0));
        convert(Field.COV_C_X0, "cov_m_c", (x0, covariance) -> covariance * x0PerMagnitude(x0));
    }

    private static double x0PerMagnitude(double x0) {
        return -0.4 * Math.log(10) * x0;
    }

    /** A cell that is no number, or a sentinel, is passed on as it is, to be reported like any other. */
    private void convert(Field field, String column, DoubleBinaryOperator fromX0AndCell) {
        add(field, column, row -> {
            double value = fromX0AndCell.applyAsDouble(SaltFit.x0Of(number(row, "mb")), number(row, column));
            return Double.isNaN(value) || Sentinels.isSentinel(number(row, column))
                    ? text(row, column)
                    : Double.toString(value);
        });
    }

    private void copy(Field field, String column) {
        add(field, column, row -> text(row, column));
    }

    private void add(Field field, String source, Function<List<String>, String> cell) {
        if (has(source) && field.aliases().stream().noneMatch(this::has)) {
            added.putIfAbsent(field, cell);
        }
    }

    private boolean has(String... columns) {
        return Stream.of(columns).map(Field::normalise).allMatch(names::contains);
    }

    private String text(List<String> row, String column) {
        return row.get(names.indexOf(Field.normalise(column)));
    }

    private double number(List<String> row, String column) {
        return NumberCells.parse(text(row, column));
    }
}

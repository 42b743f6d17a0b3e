package io.beamsstream.catalog;

import io.beamsstream.catalog.field.Surveys;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** The selection bias in distance modulus, by survey and redshift: linear between rows, and constant beyond them. */
public final class BiasTable {
    public static final BiasTable EMPTY = new BiasTable();

    private static final List<String> BIAS_COLUMNS = List.of("muBias", "deltaMu", "dmu", "Δmu");
    private static final double MAX_BIAS = 5;

    /** Rows with this for a survey, or with none, serve every survey that has no rows of its own. */
    private static final String ANY_SURVEY = "*";

    private final Map<String, NavigableMap<Double, Double>> curves = new TreeMap<>();

    private BiasTable() {}

    /** Reads the columns {@code survey}, {@code z} and {@code muBias}, in any format that a table may have. */
    public static BiasTable read(String name, InputStream input, Consumer<String> warnings)
            throws IOException, TableException {
        PlainTable rows = PlainTable.read(name, input, BIAS_COLUMNS, warnings);
        int surveyColumn = rows.find("survey");
        int zColumn = rows.require("z");
        int biasColumn = rows.require(BIAS_COLUMNS.toArray(String[]::new));
        BiasTable table = new BiasTable();
        rows.forEach(row -> {
            if (!(row.number(zColumn) >= 0)) {
                throw row.unexpected(zColumn, "a redshift");
            }
            if (!(Math.abs(row.number(biasColumn)) <= MAX_BIAS)) {
                throw row.unexpected(biasColumn, "a number from -5 to 5");
            }
            String survey = row.text(surveyColumn).isEmpty() ? ANY_SURVEY : Surveys.comparable(row.text(surveyColumn));
            if (table.curves
                            .computeIfAbsent(survey, unused -> new TreeMap<>())
                            .put(row.number(zColumn), row.number(biasColumn))
                    != null) {
                throw row.fault("an earlier row has the same survey and z");
            }
        });
        if (table.curves.isEmpty()) {
            throw rows.fault("the bias table has no rows");
        }
        return table;
    }

    /** NaN for a survey that the table does not cover. */
    public double at(String survey, double z) {
        NavigableMap<Double, Double> curve =
                curves.isEmpty() ? null : curves.getOrDefault(Surveys.comparable(survey), curves.get(ANY_SURVEY));
        if (curve == null) {
            return Double.NaN;
        }
        Map.Entry<Double, Double> below = curve.floorEntry(z);
        Map.Entry<Double, Double> above = curve.higherEntry(z);
        if (below == null || above == null) {
            return (below == null ? curve.firstEntry() : below).getValue();
        }
        double way = (z - below.getKey()) / (above.getKey() - below.getKey());
        return below.getValue() + way * (above.getValue() - below.getValue());
    }

    /** Every row, in a fixed order. */
    @Override
    public String toString() {
        return curves.toString();
    }
}

package io.beamsstream.catalog;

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
        try {
            Rows rows = Rows.of(TableText.read(input, warning -> warnings.accept(name + ": " + warning)), BIAS_COLUMNS);
            BiasTable table = new BiasTable();
            rows.visit(table.new Reader(rows.columns()));
            if (table.curves.isEmpty()) {
                throw new TableException("the bias table has no rows");
            }
            return table;
        } catch (TableException e) {
            throw new TableException(name + ": " + e.getMessage());
        }
    }

    /** NaN for a survey that the table does not cover. */
    public double at(String survey, double z) {
        NavigableMap<Double, Double> curve =
                curves.isEmpty() ? null : curves.getOrDefault(RowReader.comparable(survey), curves.get(ANY_SURVEY));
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

    private final class Reader implements Rows.Visitor {
        private final NumberCells numbers = new NumberCells();
        private final int surveyColumn;
        private final int zColumn;
        private final int biasColumn;

        Reader(List<String> columns) throws TableException {
            surveyColumn = find(columns, Field.SURVEY.aliases());
            zColumn = find(columns, Field.Z.aliases());
            biasColumn = find(columns, BIAS_COLUMNS);
            if (zColumn < 0 || biasColumn < 0) {
                throw new TableException("a bias table needs the columns survey, z and muBias (or deltaMu)");
            }
        }

        @Override
        public void row(long line, List<String> cells) throws TableException {
            double z = numbers.read(line, cells.get(zColumn));
            double bias = numbers.read(line, cells.get(biasColumn));
            if (!(z >= 0 && Double.isFinite(z))) {
                unreadable(line, "z is " + UserText.quote(cells.get(zColumn)) + ", not a redshift");
            }
            if (!(Math.abs(bias) <= MAX_BIAS)) {
                unreadable(line, "muBias is " + UserText.quote(cells.get(biasColumn)) + ", not a number from -5 to 5");
            }
            String survey = surveyColumn < 0 || cells.get(surveyColumn).isEmpty()
                    ? ANY_SURVEY
                    : RowReader.comparable(cells.get(surveyColumn));
            if (curves.computeIfAbsent(survey, unused -> new TreeMap<>()).put(z, bias) != null) {
                unreadable(line, "an earlier row has the same survey and z");
            }
        }

        @Override
        public void unreadable(long line, String fault) throws TableException {
            throw new TableException("line " + line + ": " + fault);
        }
    }

    private static int find(List<String> columns, List<String> names) {
        List<String> normalised = columns.stream().map(Field::normalise).toList();
        return names.stream()
                .mapToInt(name -> normalised.indexOf(Field.normalise(name)))
                .filter(index -> index >= 0)
                .findFirst()
                .orElse(-1);
    }
}

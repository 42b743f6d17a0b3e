package io.beamsstream.testing;

import de.siegmar.fastcsv.reader.CsvReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads clean tables without the product's own readers. */
public final class Csv {
    public record Row(Map<String, String> cells) {
        public String text(String column) {
            return cells.get(column);
        }

        public double number(String column) {
            return Double.parseDouble(cells.get(column));
        }
    }

    private Csv() {}

    public static List<Row> parse(String text) {
        return CsvReader.builder().ofNamedCsvRecord(text).stream()
                .map(record -> new Row(record.getFieldsAsMap()))
                .toList();
    }

    /** CSV, or SNANA's FITRES. */
    public static List<Row> read(Path file) {
        try {
            String text = Files.readString(file);
            return text.contains("VARNAMES:") ? fitres(text) : parse(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static List<Row> fitres(String text) {
        List<String[]> lines = text.lines()
                .filter(line -> line.startsWith("VARNAMES:") || line.startsWith("SN:"))
                .map(line -> line.split("\\s+", -1))
                .toList();
        List<Row> rows = new ArrayList<>();
        for (String[] line : lines.subList(1, lines.size())) {
            Map<String, String> cells = new LinkedHashMap<>();
            for (int i = 1; i < Math.min(line.length, lines.get(0).length); i++) {
                cells.put(lines.get(0)[i], line[i]);
            }
            rows.add(new Row(cells));
        }
        return rows;
    }
}

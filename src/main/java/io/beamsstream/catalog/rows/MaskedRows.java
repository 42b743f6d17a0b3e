package io.beamsstream.catalog.rows;

import io.beamsstream.catalog.TableException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A table in which a column {@code NAME.mask} says where {@code NAME} holds only a filler, as astropy writes blanks. */
record MaskedRows(Rows rows, Map<Integer, Integer> masks) implements Rows {
    private static final String SUFFIX = ".mask";

    static Rows of(Rows rows) {
        List<String> columns = rows.columns();
        Map<Integer, Integer> masks = new HashMap<>();
        for (int column = 0; column < columns.size(); column++) {
            String name = columns.get(column);
            int masked =
                    name.endsWith(SUFFIX) ? columns.indexOf(name.substring(0, name.length() - SUFFIX.length())) : -1;
            if (masked >= 0) {
                masks.put(column, masked);
            }
        }
        return masks.isEmpty() ? rows : new MaskedRows(rows, masks);
    }

    @Override
    public List<String> columns() {
        return kept().mapToObj(rows.columns()::get).toList();
    }

    @Override
    public Map<String, String> keys() {
        return rows.keys();
    }

    @Override
    public void visit(Visitor visitor) throws TableException {
        rows.visit(new Visitor() {
            @Override
            public void row(long line, List<String> own) throws TableException {
                List<String> cells = new ArrayList<>(own);
                masks.forEach((mask, masked) -> {
                    if (own.get(mask).matches("(?i)true|t|1")) {
                        cells.set(masked, "");
                    }
                });
                visitor.row(line, kept().mapToObj(cells::get).toList());
            }

            @Override
            public void unreadable(long line, String fault) throws TableException {
                visitor.unreadable(line, fault);
            }
        });
    }

    private IntStream kept() {
        return IntStream.range(0, rows.columns().size()).filter(column -> !masks.containsKey(column));
    }
}

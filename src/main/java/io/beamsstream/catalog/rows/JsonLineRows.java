package io.beamsstream.catalog.rows;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.beamsstream.Internal;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.codec.RedshiftFitCodec;
import io.beamsstream.catalog.codec.ShiftsJson;
import io.beamsstream.catalog.field.Field;
import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The rows of JSON Lines. The columns are the keys of all lines, with those of {@code salt} and {@code shifts} among them. */
@Internal
public final class JsonLineRows implements Rows {
    /** Bounds the width of a file in which every line brings keys of its own. */
    private static final int MAX_COLUMNS = 2000;

    private final TableText text;
    private final List<String> columns;

    JsonLineRows(TableText text) throws TableException {
        this.text = text;
        Set<String> keys = new LinkedHashSet<>();
        String firstFault = null;
        for (Iterator<String> lines = text.lines().filter(JsonLineRows::isRow).iterator(); lines.hasNext(); ) {
            try {
                keys.addAll(cellsOf(lines.next()).keySet());
            } catch (IOException e) {
                firstFault = firstFault == null ? DetectionJson.explain(e).fault() : firstFault;
            }
            if (keys.size() > MAX_COLUMNS) {
                throw new TableException("the lines have more than " + MAX_COLUMNS + " different keys");
            }
        }
        if (keys.isEmpty() && firstFault != null) {
            throw new TableException("no line is a JSON object; the first has " + firstFault);
        }
        columns = List.copyOf(keys);
    }

    @Override
    public List<String> columns() {
        return columns;
    }

    @Override
    public void visit(Visitor visitor) throws TableException {
        visitLines((line, content) -> {
            try {
                Map<String, String> cells = cellsOf(content);
                visitor.row(
                        line,
                        columns.stream()
                                .map(column -> cells.getOrDefault(column, ""))
                                .toList());
            } catch (IOException e) {
                visitor.unreadable(line, DetectionJson.explain(e).fault());
            }
        });
    }

    /** Receives each row as it is written. */
    @Internal
    public interface LineVisitor {
        void line(long number, String content) throws TableException;
    }

    public void visitLines(LineVisitor visitor) throws TableException {
        long line = 0;
        for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
            String content = lines.next();
            line++;
            if (isRow(content)) {
                visitor.line(line, content);
            }
        }
    }

    private static boolean isRow(String line) {
        return !line.isBlank() && !line.stripLeading().startsWith("#");
    }

    private static Map<String, String> cellsOf(String line) throws IOException {
        try (JsonParser parser = DetectionJson.FACTORY.createParser(line)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw new JsonParseException(parser, "the line is not an object");
            }
            Map<String, String> cells = new LinkedHashMap<>();
            flatten(parser, "", cells);
            if (parser.nextToken() != null) {
                throw new JsonParseException(parser, "more follows the object on its line");
            }
            return cells;
        }
    }

    private static void flatten(JsonParser parser, String prefix, Map<String, String> cells) throws IOException {
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String key = prefix + parser.currentName();
            JsonToken value = parser.nextToken();
            if (value == JsonToken.START_OBJECT && key.equalsIgnoreCase(DetectionJson.SALT)) {
                flatten(parser, "", cells);
            } else if (value == JsonToken.START_OBJECT && key.equals(ShiftsJson.FIELD)) {
                flatten(parser, Shifts.PREFIX, cells);
            } else if (value == JsonToken.START_OBJECT && key.equals(Field.REDSHIFT_FIT.toString())) {
                try {
                    cells.put(key, RedshiftFitCodec.toCell(RedshiftFitCodec.read(parser)));
                } catch (InvalidDetectionException e) {
                    throw new JsonParseException(parser, e.getMessage());
                }
            } else if (value == JsonToken.START_OBJECT && !prefix.isEmpty()) {
                flatten(parser, key + ".", cells);
            } else if (value.isStructStart()) {
                parser.skipChildren();
            } else {
                cells.put(key, value == JsonToken.VALUE_NULL ? "" : Delimiter.strip(parser.getText()));
            }
        }
    }
}

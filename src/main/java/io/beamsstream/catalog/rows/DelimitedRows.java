package io.beamsstream.catalog.rows;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.beamsstream.catalog.TableException;
import java.io.BufferedReader;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** The rows of CSV and its relatives: other delimiters, ECSV and SNANA's FITRES. */
final class DelimitedRows implements Rows {
    private static final Set<String> ROW_KEYS = Set.of("SN:", "ROW:", "GAL:", "OBS:");

    /** The lcparam tables of Pantheon and Union3 name this column last, and leave it out of their rows. Nothing reads it. */
    private static final String OPTIONAL_LAST_COLUMN = "biascor";

    private static final Pattern RULE = Pattern.compile("[-\\s|;,+]++");

    private final TableText text;
    private final Header header;

    /** Spreadsheets pad rows with empty cells, so a row need only reach the last column that has a name. */
    private final int namedColumns;

    DelimitedRows(TableText text, Header header) {
        this.text = text;
        this.header = header.fittedTo(text);
        int named = lengthWithoutPadding(this.header.columns());
        namedColumns = leavesOutLastColumn(named) ? named - 1 : named;
    }

    /** Only if every row does. One short row among whole ones has lost a cell from who knows where. */
    private boolean leavesOutLastColumn(int named) {
        return named > 1
                && header.columns().get(named - 1).equalsIgnoreCase(OPTIONAL_LAST_COLUMN)
                && text.after(header.line())
                        .lines()
                        .allMatch(line -> header.delimiter().split(line).size() < named);
    }

    @Override
    public List<String> columns() {
        return header.columns().subList(0, namedColumns);
    }

    @Override
    public Map<String, String> keys() {
        return HeaderKeys.in(text.lines().limit(header.line() - 1).toList());
    }

    @Override
    public void visit(Visitor visitor) throws TableException {
        long start = header.line() + linesOfUnits();
        BufferedReader body = text.after(start);
        long line = start;
        if (header.delimiter() == Delimiter.SPACES) {
            for (Iterator<String> lines = body.lines().iterator(); lines.hasNext(); ) {
                offer(++line, Delimiter.SPACES.split(lines.next()), visitor);
            }
            return;
        }
        try {
            for (CsvRecord record : header.delimiter().records(body)) {
                line = start + record.getStartingLineNumber();
                refuseSwallowedRows(line, record);
                offer(line, Delimiter.cells(record), visitor);
            }
        } catch (CsvParseException e) {
            throw new TableException(
                    "the row after line " + line + " is too long or too wide to read; is a quote left open?");
        }
    }

    /** VizieR follows its header with a line of units and a rule, and astropy with a rule. */
    private int linesOfUnits() {
        List<String> next = text.after(header.line()).lines().limit(2).toList();
        for (int line = 0; line < next.size(); line++) {
            if (RULE.matcher(next.get(line)).matches() && next.get(line).contains("---")) {
                return line + 1;
            }
            if (header.delimiter().split(next.get(line)).stream()
                    .anyMatch(cell -> !Double.isNaN(NumberCells.parse(cell)))) {
                break;
            }
        }
        return 0;
    }

    /** Skipping such a row would silently drop every row inside the quote. */
    private void refuseSwallowedRows(long line, CsvRecord record) throws TableException {
        for (String cell : record.getFields()) {
            if (cell.indexOf('\n') >= 0
                    && cell.lines()
                            .skip(1)
                            .anyMatch(inner -> header.delimiter().split(inner).size() >= namedColumns)) {
                throw new TableException("line " + line + ": a quote is left open, and takes in the rows after it");
            }
        }
    }

    private void offer(long line, List<String> all, Visitor visitor) throws TableException {
        if (lengthWithoutPadding(all) == 0 || all.get(0).startsWith("#")) {
            return;
        }
        List<String> cells = all;
        if (header.keyed()) {
            String key = all.get(0).toUpperCase(Locale.ROOT);
            cells = all.subList(1, all.size());
            if (Header.KEYS.contains(key) && !isHeader(cells)) {
                throw new TableException(
                        "line " + line + ": a second " + key.replace(":", "") + " line names other columns");
            }
            // Its rows would be taken for those of the first.
            if (key.equals("SNID:")) {
                throw new TableException("line " + line + ": a second light curve starts here; give each its own file");
            }
            if (!ROW_KEYS.contains(key)) {
                if (!key.endsWith(":")) {
                    visitor.unreadable(line, "the row does not start with SN: or OBS:");
                }
                return;
            }
            // SNANA reads as many values of an epoch as there are names, and published files have more.
            cells = key.equals("OBS:")
                    ? cells.subList(0, Math.min(cells.size(), header.columns().size()))
                    : cells;
        }
        if (cells.size() < namedColumns
                || lengthWithoutPadding(cells) > header.columns().size()) {
            boolean decimalCommas = header.delimiter() == Delimiter.COMMA && cells.size() > namedColumns;
            visitor.unreadable(
                    line,
                    "the row has %d cells, but the header on line %d names %d columns%s"
                            .formatted(
                                    cells.size(),
                                    header.line(),
                                    namedColumns,
                                    decimalCommas ? " (with decimal commas, separate cells by semicolons)" : ""));
        } else if (!isHeader(cells)) {
            visitor.row(line, cells.subList(0, namedColumns));
        }
    }

    /** Files joined end to end repeat their header. */
    private boolean isHeader(List<String> cells) {
        return cells.size() >= namedColumns && cells.subList(0, namedColumns).equals(columns());
    }

    private static int lengthWithoutPadding(List<String> cells) {
        int length = cells.size();
        while (length > 0 && cells.get(length - 1).isEmpty()) {
            length--;
        }
        return length;
    }
}

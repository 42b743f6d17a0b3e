package io.beamsstream.catalog.rows;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.beamsstream.catalog.TableException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import uk.ac.starlink.fits.FitsTableBuilder;
import uk.ac.starlink.fits.FitsUtil;
import uk.ac.starlink.fits.ParsedCard;
import uk.ac.starlink.table.DescribedValue;
import uk.ac.starlink.table.RowSequence;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StoragePolicy;
import uk.ac.starlink.table.TableBuilder;
import uk.ac.starlink.table.TableSequence;
import uk.ac.starlink.table.formats.ErrorMode;
import uk.ac.starlink.table.formats.IpacTableBuilder;
import uk.ac.starlink.table.formats.MrtTableBuilder;
import uk.ac.starlink.util.DataSource;

/** The rows of a table that STIL reads: FITS, VOTable, MRT or IPAC. A row's number stands for its line. */
final class StilRows implements Rows {
    static final String BYTE_BY_BYTE = "Byte-by-byte Description";

    /** Held, because a logger that nothing refers to forgets its level. */
    private static final Logger LIBRARY_LOG = Logger.getLogger("uk.ac.starlink");

    private final String format;
    private final StarTable table;
    private final List<String> columns;
    private final Map<String, String> keys = new LinkedHashMap<>();

    StilRows(String format, StarTable table) {
        this.format = format;
        this.table = table;
        columns = IntStream.range(0, table.getColumnCount())
                .mapToObj(column -> cellOf(table.getColumnInfo(column).getName()))
                .toList();
        for (DescribedValue parameter : table.getParameters()) {
            keys.put(keyOf(parameter.getInfo().getName()), cellOf(parameter.getValue()));
        }
    }

    /** STIL remarks on the style of headers, which is not for our users. */
    static void quieten() {
        LIBRARY_LOG.setLevel(Level.OFF);
    }

    static Rows fits(TableBytes bytes, Consumer<String> warnings) throws TableException {
        quieten();
        try {
            TableSequence tables = fitsTables(bytes);
            StarTable first = tables.nextTable();
            if (first == null) {
                throw new TableException("this FITS file holds no table");
            }
            if (tables.nextTable() != null) {
                warnings.accept("the file holds several tables, and only the first is read");
            }
            StilRows rows = new StilRows("FITS", first);
            for (ParsedCard<?> card : FitsUtil.readHeader(bytes.open()).getCards()) {
                if (card.getKey() != null) {
                    rows.keys.putIfAbsent(keyOf(card.getKey()), cellOf(card.getValue()));
                }
            }
            return rows;
        } catch (IOException | RuntimeException | AssertionError e) {
            throw LibraryFault.of("FITS", e);
        }
    }

    static TableSequence fitsTables(TableBytes bytes) throws IOException {
        return new FitsTableBuilder().makeStarTables(source(bytes::open), StoragePolicy.ADAPTIVE);
    }

    static Rows machineReadable(TableText text) throws TableException {
        // The data follow the last rule. STIL takes some kinds of notes, such as astropy's, for rows.
        List<String> lines = new ArrayList<>(text.lines().toList());
        int description = IntStream.range(0, lines.size())
                .filter(line -> lines.get(line).startsWith(BYTE_BY_BYTE))
                .findFirst()
                .orElse(0);
        int[] rules = IntStream.range(description, lines.size())
                .filter(line -> lines.get(line).matches("-{20,}\\s*"))
                .toArray();
        if (rules.length > 3) {
            lines.subList(rules[2], rules[rules.length - 1]).clear();
        }
        return fixedWidth("machine-readable", new MrtTableBuilder(ErrorMode.FAIL, false, false), lines.stream());
    }

    static Rows ipac(TableText text) throws TableException {
        return fixedWidth("IPAC", new IpacTableBuilder(), text.lines());
    }

    /** STIL takes a byte for a character, so each character must become one byte for the columns to line up. */
    private static Rows fixedWidth(String format, TableBuilder builder, Stream<String> lines) throws TableException {
        quieten();
        byte[] bytes = lines.collect(Collectors.joining("\n", "", "\n"))
                .replace('\u2212', '-')
                .getBytes(ISO_8859_1);
        try {
            return new StilRows(
                    format,
                    builder.makeStarTable(
                            source(() -> new ByteArrayInputStream(bytes)), false, StoragePolicy.ADAPTIVE));
        } catch (IOException | RuntimeException | AssertionError e) {
            throw LibraryFault.of(format, e);
        }
    }

    private static DataSource source(Supplier<InputStream> bytes) {
        DataSource source = new DataSource() {
            @Override
            protected InputStream getRawInputStream() {
                return bytes.get();
            }
        };
        source.setName("table");
        return source;
    }

    @Override
    public List<String> columns() {
        return columns;
    }

    @Override
    public Map<String, String> keys() {
        return keys;
    }

    @Override
    public void visit(Visitor visitor) throws TableException {

        RowSequence rows = attempt(table::getRowSequence);
        for (long line = 1; attempt(rows::next); line++) {
            visitor.row(line, cellsOf(attempt(rows::getRow)));
        }
    }

    /** SNANA's quantiles are the only arrays that are read, as numbers with blanks between them. */
    private List<String> cellsOf(Object[] row) {
        List<String> cells = new ArrayList<>(row.length);
        for (int column = 0; column < row.length; column++) {
            Object value = row[column];
            cells.add(
                    value != null
                                    && value.getClass().isArray()
                                    && columns.get(column).contains("_QUANTILE_")
                            ? IntStream.range(0, Array.getLength(value))
                                    .mapToObj(i -> cellOf(Array.get(value, i)))
                                    .collect(Collectors.joining(" "))
                            : cellOf(value));
        }
        return cells;
    }

    /** Around the library's calls alone, so that a fault of ours is never blamed on the file. */
    private <R> R attempt(java.util.concurrent.Callable<R> call) throws TableException {
        try {
            return call.call();
        } catch (Exception | AssertionError e) {
            throw LibraryFault.of(format, e);
        }
    }

    /** FITS marks a keyword of more than eight letters so. */
    static String keyOf(@Nullable String name) {
        return cellOf(name).replaceFirst("^HIERARCH ", "");
    }

    private static String cellOf(@Nullable Object value) {
        if (value != null && value.getClass().isArray()) {
            return Array.getLength(value) == 1 ? cellOf(Array.get(value, 0)) : "(an array)";
        }
        return NumberCells.textOf(value);
    }
}

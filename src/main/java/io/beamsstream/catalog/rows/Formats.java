package io.beamsstream.catalog.rows;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.beamsstream.catalog.TableException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;

/** Tells a table's format from its content. The classes that need a library are loaded only for their own formats. */
final class Formats {
    private static final int SNIFFED_LINES = 2000;

    private Formats() {}

    static Rows read(InputStream input, Collection<String> expectedColumns, Consumer<String> warnings)
            throws IOException, TableException {
        return MaskedRows.of(read(TableBytes.read(input), expectedColumns, warnings));
    }

    private static Rows read(TableBytes bytes, Collection<String> expectedColumns, Consumer<String> warnings)
            throws TableException {
        String magic = new String(bytes.first(9), ISO_8859_1);
        if (magic.equals(FitsFile.MAGIC)) {
            return StilRows.fits(bytes, warnings);
        }
        if (magic.startsWith(ParquetFile.MAGIC)) {
            return ParquetRows.of(bytes);
        }
        TableText text = new TableText(bytes, warnings);
        String first = text.lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .findFirst()
                .orElse("");
        if (first.equals("[") || first.equals("{") || first.startsWith("[{")) {
            throw new TableException("this is one JSON document; write JSON Lines, with one object on each line");
        }
        if (first.startsWith("{")) {
            return new JsonLineRows(text);
        }
        if (first.matches("<(\\?xml|!|VOTABLE).*")) {
            return VoTable.read(text, warnings);
        }
        if (text.lines().limit(SNIFFED_LINES).anyMatch(line -> line.startsWith(StilRows.BYTE_BY_BYTE))) {
            return StilRows.machineReadable(text);
        }
        return isIpac(text) ? StilRows.ipac(text) : new DelimitedRows(text, Header.find(text, expectedColumns));
    }

    /** Its header has bars, and its rows have none. */
    private static boolean isIpac(TableText text) {
        List<String> lines = text.lines()
                .filter(line -> !line.isBlank() && !line.startsWith("\\"))
                .limit(5)
                .toList();
        return lines.size() > 1
                && lines.get(0).startsWith("|")
                && lines.get(1).startsWith("|")
                && lines.stream().anyMatch(line -> !line.contains("|") && !line.startsWith("#"));
    }
}

package io.beamsstream.catalog.rows;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import uk.ac.starlink.fits.FitsUtil;
import uk.ac.starlink.fits.ParsedCard;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.TableSequence;

/**
 * A FITS file of several tables.
 *
 * @param comments of the cards of the primary header, by keyword
 * @param tables by the name of their extension, in lower case
 */
@Internal
public record FitsFile(Map<String, String> keys, Map<String, String> comments, Map<String, Rows> tables) {
    static final String MAGIC = "SIMPLE  =";

    public static FitsFile read(InputStream input) throws IOException, TableException {
        TableBytes bytes = TableBytes.read(input);
        if (!new String(bytes.first(MAGIC.length()), ISO_8859_1).equals(MAGIC)) {
            throw new TableException("this is not a FITS file");
        }
        StilRows.quieten();
        FitsFile file = new FitsFile(new HashMap<>(), new HashMap<>(), new HashMap<>());
        try {
            for (ParsedCard<?> card : FitsUtil.readHeader(bytes.open()).getCards()) {
                String key = StilRows.keyOf(card.getKey());
                file.keys.put(key, NumberCells.textOf(card.getValue()));
                file.comments.put(key, NumberCells.textOf(card.getComment()));
            }
            TableSequence tables = StilRows.fitsTables(bytes);
            for (StarTable table = tables.nextTable(); table != null; table = tables.nextTable()) {
                file.tables.putIfAbsent(
                        NumberCells.textOf(table.getName()).toLowerCase(Locale.ROOT), new StilRows("FITS", table));
            }
        } catch (IOException | RuntimeException | AssertionError e) {
            throw LibraryFault.of("FITS", e);
        }
        return file;
    }
}

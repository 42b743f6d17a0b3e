package io.beamsstream.sky.dust;

import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.rows.Gzip;
import io.beamsstream.catalog.rows.NumberCells;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import uk.ac.starlink.fits.FitsHeader;
import uk.ac.starlink.fits.FitsUtil;

/** The first part of a FITS file that holds any data, as a stream of numbers. */
final class FitsData {
    /** A column of a binary table. Each row has so many values of the type that FITS's letter names. */
    record Column(String name, int repeat, char type, double scale, double zero) {}

    private static final Pattern FORM = Pattern.compile("(\\d{0,9})([BIJKED]).*");

    private final List<FitsHeader> headers = new ArrayList<>();
    private final DataInputStream data;

    FitsData(InputStream file) throws IOException {
        data = new DataInputStream(Gzip.unpacked(file));
        data.mark(FitsUtil.CARD_LENG);
        if (!FitsUtil.isMagic(data.readNBytes(FitsUtil.CARD_LENG))) {
            throw new IllegalArgumentException("it is not a FITS file");
        }
        data.reset();
        do {
            headers.add(0, FitsUtil.readHeader(data));
        } while (headers.get(0).getDataByteCount() == 0);
        if (text("ZIMAGE").equals("TRUE") || text("ZTABLE").equals("TRUE")) {
            throw new IllegalArgumentException("it is tile-compressed. Unpack it with funpack");
        }
    }

    /** In capitals, from this part's header or an earlier one. Empty if none has the key. */
    String text(String key) {
        return headers.stream()
                .flatMap(header -> Stream.ofNullable(header.getValue(key)))
                .findFirst()
                .map(value -> value.toString().strip().toUpperCase(Locale.ROOT))
                .orElse("");
    }

    double number(String key, double ifAbsent) {
        return text(key).isEmpty() ? ifAbsent : NumberCells.parse(text(key));
    }

    boolean isTable() {
        return text("XTENSION").equals("BINTABLE");
    }

    long rows() {
        return (long) number(isTable() || number("NAXIS", 0) > 1 ? "NAXIS2" : "NAXIS1", 0);
    }

    /** An array counts as a table of one column. */
    List<Column> columns() {
        if (!isTable()) {
            char type = switch ((int) number("BITPIX", 0)) {
                case 8 -> 'B';
                case 16 -> 'I';
                case 32 -> 'J';
                case 64 -> 'K';
                case -32 -> 'E';
                default -> 'D';
            };
            int repeat = number("NAXIS", 0) > 1 ? (int) number("NAXIS1", 0) : 1;
            return List.of(new Column("", repeat, type, number("BSCALE", 1), number("BZERO", 0)));
        }
        return IntStream.rangeClosed(1, (int) Math.min(FitsUtil.MAX_NCOLSTD, number("TFIELDS", 0)))
                .mapToObj(this::column)
                .toList();
    }

    /** The next value in the file, which must be one of this column. */
    double next(Column column) throws IOException {
        double stored = switch (column.type) {
            case 'B' -> data.readUnsignedByte();
            case 'I' -> data.readShort();
            case 'J' -> data.readInt();
            case 'K' -> (double) data.readLong();
            case 'E' -> data.readFloat();
            default -> data.readDouble();
        };
        return column.zero + column.scale * stored;
    }

    /** Reads to the end, where gzip has its checksum. */
    void finish() throws IOException {
        data.transferTo(OutputStream.nullOutputStream());
    }

    private Column column(int number) {
        Matcher form = FORM.matcher(text("TFORM" + number));
        if (!form.matches()) {
            throw new IllegalArgumentException(
                    "its column " + UserText.quote(text("TTYPE" + number)) + " does not hold numbers");
        }
        return new Column(
                text("TTYPE" + number),
                form.group(1).isEmpty() ? 1 : Integer.parseInt(form.group(1)),
                form.group(2).charAt(0),
                number("TSCAL" + number, 1),
                number("TZERO" + number, 0));
    }
}

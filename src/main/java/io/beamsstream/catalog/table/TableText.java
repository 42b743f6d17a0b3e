package io.beamsstream.catalog.table;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.zip.GZIPInputStream;

/** Turns a file's bytes into text, whatever its compression, encoding and line ends. */
@Internal
public final class TableText {
    /** Twenty million rows of a plain table. It also stops a small gzip file from filling the memory. */
    static final int MAX_BYTES = 1 << 30;

    private static final Charset WINDOWS = Charset.forName("windows-1252");
    private static final int SNIFFED_BYTES = 512;

    private TableText() {}

    /** Returns text in which every line ends with a line feed alone. */
    public static String read(InputStream input, Consumer<String> warnings) throws IOException, TableException {
        byte[] bytes = readAll(input);
        if (startsWith(bytes, "1f8b")) {
            try {
                bytes = readAll(new GZIPInputStream(new ByteArrayInputStream(bytes)));
            } catch (IOException e) {
                throw new TableException("the gzip data is damaged or cut short");
            }
        }
        refuseOtherFormats(bytes);
        String text = decode(bytes, warnings);
        if (text.indexOf('\0') >= 0) {
            throw new TableException("this is a binary file, not a text table");
        }
        // Joined files have byte-order marks in the middle, and DOS tools end a file with Ctrl-Z.
        return text.replace("\uFEFF", "")
                .replace("\u001A", "")
                .replace("\r\r\n", "\n")
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    /** For text too large to hold. It takes the same compression and encodings, and leaves line ends as they are. */
    public static Reader reader(InputStream input) throws IOException {
        BufferedInputStream bytes = new BufferedInputStream(input);
        if (startsWith(peek(bytes), "1f8b")) {
            bytes = new BufferedInputStream(new GZIPInputStream(bytes, 1 << 16));
        }
        return new InputStreamReader(bytes, charsetOf(peek(bytes)));
    }

    private static byte[] peek(BufferedInputStream input) throws IOException {
        input.mark(SNIFFED_BYTES);
        byte[] first = input.readNBytes(SNIFFED_BYTES);
        input.reset();
        return first;
    }

    private static byte[] readAll(InputStream input) throws IOException, TableException {
        byte[] bytes = input.readNBytes(MAX_BYTES);
        if (input.read() >= 0) {
            throw new TableException("the table is larger than the limit of 1 GiB; split it, and replay the parts");
        }
        return bytes;
    }

    private static void refuseOtherFormats(byte[] bytes) throws TableException {
        if (startsWith(bytes, "504b0304") || startsWith(bytes, "d0cf11e0")) {
            throw new TableException("this is a spreadsheet or a zip archive; save the table as CSV");
        }
        if (startsWith(bytes, HexFormat.of().formatHex("SIMPLE  =".getBytes(UTF_8)))) {
            throw new TableException("this is a FITS file; save the table as CSV or ECSV");
        }
    }

    private static String decode(byte[] bytes, Consumer<String> warnings) throws TableException {
        Charset charset = charsetOf(bytes);
        try {
            return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            if (!charset.equals(UTF_8) || startsWith(bytes, "efbbbf")) {
                throw new TableException("the file is marked as " + charset + " but is not valid in it");
            }
            warnings.accept("bytes that are not UTF-8 were read as Windows-1252; numbers are unaffected, but"
                    + " accented names from another code page will look wrong");
            return decodeMixed(bytes);
        }
    }

    /** Byte by byte, so that one stray byte does not garble every other name in a UTF-8 file. */
    private static String decodeMixed(byte[] bytes) {
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer input = ByteBuffer.wrap(bytes);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        while (decoder.decode(input, text, true).isError()) {
            text.put(new String(new byte[] {input.get()}, WINDOWS));
        }
        return text.flip().toString();
    }

    private static Charset charsetOf(byte[] bytes) {
        if (startsWith(bytes, "fffe0000")) {
            return Charset.forName("UTF-32LE");
        }
        if (startsWith(bytes, "0000feff")) {
            return Charset.forName("UTF-32BE");
        }
        if (startsWith(bytes, "fffe") || isMostlyZero(bytes, 1)) {
            return UTF_16LE;
        }
        return startsWith(bytes, "feff") || isMostlyZero(bytes, 0) ? UTF_16BE : UTF_8;
    }

    /** A table is mostly ASCII, which in UTF-16 makes every other byte zero. */
    private static boolean isMostlyZero(byte[] bytes, int parity) {
        int end = Math.min(bytes.length, SNIFFED_BYTES);
        int zeros = 0;
        for (int i = parity; i < end; i += 2) {
            zeros += bytes[i] == 0 ? 1 : 0;
        }
        return zeros > end / 4;
    }

    private static boolean startsWith(byte[] bytes, String hex) {
        byte[] prefix = HexFormat.of().parseHex(hex);
        return bytes.length >= prefix.length && Arrays.equals(bytes, 0, prefix.length, prefix, 0, prefix.length);
    }
}

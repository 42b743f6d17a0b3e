package io.beamsstream.catalog.rows;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A file's text, whatever its compression, encoding and line ends. It is decoded anew for each reading. */
@Internal
public final class TableText {
    private static final Charset WINDOWS = Charset.forName("windows-1252");
    private static final int SNIFFED_BYTES = 512;
    private static final int BLOCK = 1 << 16;
    private static final int MAX_LINE = 1 << 24;

    private final TableBytes bytes;
    private final Charset charset;

    /** Reads it through once, so that no later reading meets a fault. */
    TableText(TableBytes bytes, Consumer<String> warnings) throws TableException {
        this.bytes = bytes;
        byte[] first = bytes.first(SNIFFED_BYTES);
        charset = charsetOf(first);
        if (startsWith(first, "504b0304") || startsWith(first, "d0cf11e0")) {
            throw new TableException("this is a spreadsheet or a zip archive; save the table as CSV");
        }
        Decoding text = new Decoding();
        checkLines(text);
        if (text.metStrayBytes && (!charset.equals(UTF_8) || startsWith(first, "efbbbf"))) {
            throw new TableException("the file is marked as " + charset + " but is not valid in it");
        }
        if (text.metStrayBytes) {
            warnings.accept("bytes that are not UTF-8 were read as Windows-1252; numbers are unaffected, but"
                    + " accented names from another code page will look wrong");
        }
    }

    /** Returns text in which every line ends with a line feed alone. */
    public static String read(InputStream input, Consumer<String> warnings) throws IOException, TableException {
        StringWriter text = new StringWriter();
        new TableText(TableBytes.read(input), warnings).after(0).transferTo(text);
        return text.toString();
    }

    /** For text that is read once. It takes the same compression and encodings, and leaves line ends as they are. */
    public static Reader reader(InputStream input) throws IOException {
        BufferedInputStream bytes = Gzip.unpacked(input);
        return new InputStreamReader(bytes, charsetOf(Gzip.peek(bytes, SNIFFED_BYTES)));
    }

    /** The text that follows so many lines. */
    BufferedReader after(long lines) {
        BufferedReader reader = new BufferedReader(new Decoding());
        reader.lines().limit(lines).forEach(line -> {});
        return reader;
    }

    Stream<String> lines() {
        return after(0).lines();
    }

    private static void checkLines(Decoding text) throws TableException {
        long length = 0;
        while (text.advance()) {
            if (text.block.indexOf('\0') >= 0) {
                throw new TableException("this is a binary file, not a text table");
            }
            int lastEnd = text.block.lastIndexOf('\n');
            length = lastEnd < 0 ? length + text.block.length() : text.block.length() - lastEnd;
            if (length > MAX_LINE) {
                throw new TableException("a line is longer than the limit of " + MAX_LINE + " characters");
            }
        }
    }

    private final class Decoding extends Reader {
        private final ByteBuffer input = bytes.buffer();
        private final CharsetDecoder decoder = charset.newDecoder();
        private final CharBuffer decoded = CharBuffer.allocate(Math.min(BLOCK, input.limit() + 4));
        private String block = "";
        private int position;
        private boolean metStrayBytes;

        boolean advance() {
            if (!input.hasRemaining()) {
                return false;
            }
            // Byte by byte, so that one stray byte does not garble every other name in a UTF-8 file.
            while (decoder.decode(input, decoded, true).isError() && decoded.hasRemaining()) {
                metStrayBytes = true;
                decoded.put(new String(new byte[] {input.get()}, WINDOWS));
            }
            String text = decoded.flip().toString();
            // The next block may start with the line feed that belongs to these.
            int held = !input.hasRemaining() ? 0 : text.endsWith("\r\r") ? 2 : text.endsWith("\r") ? 1 : 0;
            decoded.clear().put("\r".repeat(held));
            // Joined files have byte-order marks in the middle, and DOS tools end a file with Ctrl-Z.
            block = text.substring(0, text.length() - held)
                    .replace("\uFEFF", "")
                    .replace("\u001A", "")
                    .replace("\r\r\n", "\n")
                    .replace("\r\n", "\n")
                    .replace('\r', '\n');
            position = 0;
            return true;
        }

        @Override
        public int read(char[] into, int offset, int length) {
            while (position == block.length()) {
                if (!advance()) {
                    return -1;
                }
            }
            int count = Math.min(length, block.length() - position);
            block.getChars(position, position + count, into, offset);
            position += count;
            return count;
        }

        @Override
        public void close() {}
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
        int zeros = 0;
        for (int i = parity; i < bytes.length; i += 2) {
            zeros += bytes[i] == 0 ? 1 : 0;
        }
        return zeros > bytes.length / 4;
    }

    private static boolean startsWith(byte[] bytes, String hex) {
        byte[] prefix = HexFormat.of().parseHex(hex);
        return bytes.length >= prefix.length && Arrays.equals(bytes, 0, prefix.length, prefix, 0, prefix.length);
    }
}

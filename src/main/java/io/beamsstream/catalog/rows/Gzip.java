package io.beamsstream.catalog.rows;

import io.beamsstream.Internal;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.ZipException;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks gzip data of any number of members. The JDK's reader ends in silence at a member whose start is damaged, and so
 * would give half of a table.
 */
@Internal
public final class Gzip extends InputStream {
    private static final int BUFFER = 1 << 16;

    private final BufferedInputStream packed;
    private @Nullable InputStream member;

    private Gzip(BufferedInputStream packed) {
        this.packed = packed;
    }

    /** The input as it is, if it is not gzipped. Damage raises {@link ZipException}. */
    public static BufferedInputStream unpacked(InputStream input) throws IOException {
        BufferedInputStream buffered = new BufferedInputStream(input, BUFFER);
        return Arrays.equals(peek(buffered, 2), HexFormat.of().parseHex("1f8b"))
                ? new BufferedInputStream(new Gzip(buffered))
                : buffered;
    }

    static byte[] peek(BufferedInputStream input, int length) throws IOException {
        input.mark(length);
        byte[] first = input.readNBytes(length);
        input.reset();
        return first;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        try {
            while (member != null || hasAnother()) {
                member = member != null ? member : new GzipCompressorInputStream(CloseShieldInputStream.wrap(packed));
                int count = member.read(into, offset, length);
                if (count >= 0) {
                    return count;
                }
                member.close();
                member = null;
            }
            return -1;
        } catch (IOException | IllegalArgumentException damaged) {
            ZipException fault = new ZipException("the gzip data is damaged or cut short");
            fault.initCause(damaged);
            throw fault;
        }
    }

    @Override
    public void close() throws IOException {
        packed.close();
    }

    /** Tapes and some servers pad a file with zeros. */
    private boolean hasAnother() throws IOException {
        byte[] next = peek(packed, 1);
        while (next.length > 0 && next[0] == 0) {
            packed.skipNBytes(1);
            next = peek(packed, 1);
        }
        return next.length > 0;
    }
}

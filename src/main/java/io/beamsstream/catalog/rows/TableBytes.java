package io.beamsstream.catalog.rows;

import com.fasterxml.jackson.databind.util.ByteBufferBackedInputStream;
import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.zip.ZipException;

/** A file's content, unpacked, in a form that can be read many times. A large one is kept outside the heap. */
@Internal
public final class TableBytes {
    /** Twenty million rows of a plain table. It also stops a small gzip file from filling the disk. */
    private static final int MAX_BYTES = 1 << 30;

    private static final int BYTES_IN_HEAP = 1 << 24;

    private final ByteBuffer bytes;

    private TableBytes(ByteBuffer bytes) {
        this.bytes = bytes;
    }

    static TableBytes read(InputStream input) throws IOException, TableException {
        try {
            return keep(Gzip.unpacked(input));
        } catch (ZipException | EOFException e) {
            throw new TableException("the gzip data is damaged or cut short");
        }
    }

    private static TableBytes keep(InputStream input) throws IOException, TableException {
        byte[] block = input.readNBytes(BYTES_IN_HEAP);
        if (block.length < BYTES_IN_HEAP) {
            return new TableBytes(ByteBuffer.wrap(block));
        }
        try (FileChannel file = FileChannel.open(
                Files.createTempFile("beams-table", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            OutputStream output = Channels.newOutputStream(file);
            for (int length = block.length; length > 0; length = input.readNBytes(block, 0, block.length)) {
                if (file.size() + length > MAX_BYTES) {
                    throw new TableException(
                            "the table is larger than the limit of 1 GiB; split it, and replay the parts");
                }
                output.write(block, 0, length);
            }
            return new TableBytes(file.map(FileChannel.MapMode.READ_ONLY, 0, file.size()));
        }
    }

    /** With a position of its own. */
    ByteBuffer buffer() {
        return bytes.duplicate();
    }

    InputStream open() {
        return new ByteBufferBackedInputStream(buffer());
    }

    byte[] first(int length) {
        byte[] first = new byte[Math.min(length, bytes.limit())];
        bytes.get(0, first);
        return first;
    }
}

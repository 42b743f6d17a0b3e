package io.beamsstream.catalog.rows;

import blue.strategic.parquet.ParquetReader;
import com.fasterxml.jackson.databind.util.ByteBufferBackedInputStream;
import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;

/** A Parquet file's bytes, in the form that its library reads. */
@Internal
public final class ParquetFile implements InputFile {
    /** Its first bytes, with that of the header of its first page. */
    public static final String MAGIC = "PAR1\u0015";

    private final TableBytes bytes;

    ParquetFile(TableBytes bytes) throws TableException {
        this.bytes = bytes;
        try {
            ParquetPages.check(ParquetReader.readMetadata(this), bytes.buffer());
        } catch (IOException | RuntimeException e) {
            throw LibraryFault.of("Parquet", e);
        }
    }

    public static ParquetFile read(InputStream input) throws IOException, TableException {
        return new ParquetFile(TableBytes.read(input));
    }

    @Override
    public long getLength() {
        return bytes.buffer().limit();
    }

    @Override
    public SeekableInputStream newStream() {
        ByteBuffer buffer = bytes.buffer();
        return new DelegatingSeekableInputStream(new ByteBufferBackedInputStream(buffer)) {
            @Override
            public long getPos() {
                return buffer.position();
            }

            @Override
            public void seek(long position) {
                buffer.position(Math.toIntExact(position));
            }
        };
    }
}

package io.beamsstream.survey.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.luben.zstd.ZstdInputStream;
import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.avro.Schema;
import org.apache.avro.file.DataFileConstants;
import org.xerial.snappy.Snappy;

/** An Avro object container: a header with the schema, then blocks of records. What it may unpack to is bounded. */
@Internal
public final class AvroContainer {
    /** Of what one unpacks to. */
    public static final int MAX_BYTES = 16 << 20;

    private static final int MAX_RECORDS = 10_000;
    private static final int SNAPPY_CHECKSUM_BYTES = 4;

    /** As JSON. */
    public final byte[] schemaText;

    private final AvroReader file;
    private final String codec;
    private final byte[] marker;

    public AvroContainer(byte[] bytes) throws IOException {
        file = new AvroReader(bytes, DataFileConstants.MAGIC.length);
        byte[] schema = new byte[0];
        String named = DataFileConstants.NULL_CODEC;
        for (long count = file.readBlockCount(); count > 0; count = file.afterItem(count)) {
            String key = new String(file.readBytes(), UTF_8);
            byte[] value = file.readBytes();
            schema = key.equals(DataFileConstants.SCHEMA) ? value : schema;
            named = key.equals(DataFileConstants.CODEC) ? new String(value, UTF_8) : named;
        }
        schemaText = schema;
        codec = named;
        marker = file.readFixed(DataFileConstants.SYNC_SIZE);
    }

    public static boolean isOne(byte[] bytes) {
        int length = DataFileConstants.MAGIC.length;
        return bytes.length >= length && Arrays.equals(bytes, 0, length, DataFileConstants.MAGIC, 0, length);
    }

    /** At most {@code limit} bytes, or else a failure. */
    public static byte[] unpack(InputStream packed, int limit) throws IOException {
        try (packed) {
            byte[] bytes = packed.readNBytes(limit + 1);
            if (bytes.length > limit) {
                throw tooLarge();
            }
            return bytes;
        }
    }

    /** Can be called once. The blocks are joined, so that one set of limits covers them all. */
    public List<JsonNode> records(Schema schema, Projection wanted) throws IOException {
        ByteArrayOutputStream data = new ByteArrayOutputStream();
        long count = 0;
        while (!file.isAtEnd()) {
            long inBlock = file.readLong();
            if (inBlock < 0 || inBlock > MAX_RECORDS - count) {
                throw new IOException("the container claims more than " + MAX_RECORDS + " records");
            }
            count += inBlock;
            data.write(decompress(file.readBytes(), MAX_BYTES - data.size()));
            if (!Arrays.equals(file.readFixed(marker.length), marker)) {
                throw new IOException("a block does not end with the container's marker");
            }
        }
        AvroReader reader = new AvroReader(data.toByteArray(), 0);
        List<JsonNode> records = new ArrayList<>();
        while (records.size() < count) {
            records.add(reader.read(schema, wanted));
        }
        reader.requireEnd();
        return records;
    }

    private byte[] decompress(byte[] block, int limit) throws IOException {
        return switch (codec) {
            case DataFileConstants.NULL_CODEC -> block;
            case DataFileConstants.DEFLATE_CODEC -> inflate(block, limit);
            case DataFileConstants.ZSTANDARD_CODEC ->
                unpack(new ZstdInputStream(new ByteArrayInputStream(block)), limit);
            case DataFileConstants.SNAPPY_CODEC -> {
                byte[] packed = Arrays.copyOf(block, Math.max(0, block.length - SNAPPY_CHECKSUM_BYTES));
                if (Integer.compareUnsigned(Snappy.uncompressedLength(packed), limit) > 0) {
                    throw tooLarge();
                }
                yield Snappy.uncompress(packed);
            }
            default ->
                throw new IOException(
                        "its codec is " + UserText.quote(codec) + ", not null, deflate, snappy or zstandard");
        };
    }

    private static byte[] inflate(byte[] block, int limit) throws IOException {
        Inflater inflater = new Inflater(true);
        try {
            return unpack(new InflaterInputStream(new ByteArrayInputStream(block), inflater), limit);
        } finally {
            inflater.end();
        }
    }

    private static IOException tooLarge() {
        return new IOException("it unpacks to more than " + MAX_BYTES + " bytes");
    }
}

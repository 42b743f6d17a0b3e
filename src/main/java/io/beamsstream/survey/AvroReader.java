package io.beamsstream.survey;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Walks Avro data under its writer's schema, keeping the projected fields and stepping over the rest, images included.
 * Avro's own readers trust the lengths and counts in the data, so a few wrong bytes can cost them gigabytes or hours.
 */
final class AvroReader {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final int MAX_DEPTH = 64;

    /** Nulls take no bytes, so the size of a message does not bound its values. Real alerts have about one for each three. */
    private static final int VALUES_PER_BYTE = 4;

    /** Bounds the memory of what is kept: twenty times an alert with a full history. */
    static final int MAX_KEPT_VALUES = 500_000;

    private final BinaryDecoder decoder;
    private long valuesLeft;
    private int keptLeft = MAX_KEPT_VALUES;

    AvroReader(byte[] bytes, int offset) {
        decoder = DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null);
        valuesLeft = 1000 + (long) VALUES_PER_BYTE * bytes.length;
    }

    /** Reads bytes that hold one value and nothing else. Bytes left over are the usual sign of a wrong schema. */
    static JsonNode readWhole(byte[] bytes, int offset, Schema schema, Projection wanted) throws IOException {
        AvroReader reader = new AvroReader(bytes, offset);
        JsonNode value = reader.read(schema, wanted);
        reader.requireEnd();
        return value;
    }

    JsonNode read(Schema schema, Projection wanted) throws IOException {
        return walk(schema, wanted, 0);
    }

    boolean isAtEnd() throws IOException {
        return decoder.isEnd();
    }

    void requireEnd() throws IOException {
        if (!isAtEnd()) {
            throw new IOException(remaining() + " bytes are left over");
        }
    }

    long readLong() throws IOException {
        return decoder.readLong();
    }

    byte[] readBytes() throws IOException {
        return readFixed(decoder.readLong());
    }

    byte[] readFixed(long length) throws IOException {
        byte[] bytes = new byte[available(length)];
        decoder.readFixed(bytes);
        return bytes;
    }

    /** The number of items in the next block of an array or map; zero at its end. */
    long readBlockCount() throws IOException {
        long count = decoder.readLong();
        if (count < 0) {
            decoder.readLong();
        }
        return Math.abs(count);
    }

    private JsonNode walk(Schema schema, @Nullable Projection wanted, int depth) throws IOException {
        if (--valuesLeft < 0 || (wanted != null && --keptLeft < 0) || depth > MAX_DEPTH) {
            throw new IOException("it claims more values, or deeper nesting, than any alert has");
        }
        return switch (schema.getType()) {
            case NULL -> NullNode.instance;
            case UNION -> walk(LooseUnions.unwrap(pick(schema.getTypes())), wanted, depth + 1);
            case RECORD -> record(schema, wanted, depth);
            case ARRAY -> array(schema.getElementType(), wanted, depth);
            case MAP -> map(schema.getValueType(), wanted, depth);
            case ENUM -> NODES.textNode(pick(schema.getEnumSymbols()));
            case BOOLEAN -> NODES.booleanNode(decoder.readBoolean());
            case INT, LONG -> {
                long value = decoder.readLong();
                yield wanted == null ? NullNode.instance : NODES.numberNode(value);
            }
            case FLOAT -> wanted == null ? skip(Float.BYTES) : NODES.numberNode((double) decoder.readFloat());
            case DOUBLE -> wanted == null ? skip(Double.BYTES) : NODES.numberNode(decoder.readDouble());
            case STRING ->
                wanted == null ? skip(available(decoder.readLong())) : NODES.textNode(new String(readBytes(), UTF_8));
            case BYTES -> skip(available(decoder.readLong()));
            case FIXED -> skip(available(schema.getFixedSize()));
        };
    }

    private JsonNode record(Schema schema, @Nullable Projection wanted, int depth) throws IOException {
        ObjectNode record = wanted == null ? null : NODES.objectNode();
        for (Schema.Field field : schema.getFields()) {
            member(record, field.name(), field.schema(), wanted, depth);
        }
        return record == null ? NullNode.instance : record;
    }

    private JsonNode map(Schema values, @Nullable Projection wanted, int depth) throws IOException {
        ObjectNode map = wanted == null ? null : NODES.objectNode();
        for (long count = readBlockCount(); count > 0; count = count > 1 ? count - 1 : readBlockCount()) {
            member(map, new String(readBytes(), UTF_8), values, wanted, depth);
        }
        return map == null ? NullNode.instance : map;
    }

    private void member(@Nullable ObjectNode parent, String name, Schema schema, @Nullable Projection wanted, int depth)
            throws IOException {
        Projection child = wanted == null ? null : wanted.child(name);
        JsonNode value = walk(schema, child, depth + 1);
        if (parent != null && child != null) {
            parent.set(name, value);
        }
    }

    private JsonNode array(Schema items, @Nullable Projection wanted, int depth) throws IOException {
        ArrayNode array = wanted == null ? null : NODES.arrayNode();
        for (long count = readBlockCount(); count > 0; count = count > 1 ? count - 1 : readBlockCount()) {
            JsonNode item = walk(items, wanted, depth + 1);
            if (array != null) {
                array.add(item);
            }
        }
        return array == null ? NullNode.instance : array;
    }

    private <T> T pick(List<T> choices) throws IOException {
        long index = decoder.readLong();
        if (index < 0 || index >= choices.size()) {
            throw new IOException("it picks choice " + index + " of a union or enum that has " + choices.size());
        }
        return choices.get((int) index);
    }

    private JsonNode skip(int length) throws IOException {
        decoder.skipFixed(length);
        return NullNode.instance;
    }

    private int available(long length) throws IOException {
        if (length < 0 || length > remaining()) {
            throw new EOFException();
        }
        return (int) length;
    }

    private int remaining() throws IOException {
        return decoder.inputStream().available();
    }
}

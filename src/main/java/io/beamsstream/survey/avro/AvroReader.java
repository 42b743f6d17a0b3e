package io.beamsstream.survey.avro;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.avro.Schema;

/**
 * Walks Avro data under its writer's schema, keeping the projected fields and stepping over the rest, images included.
 * Avro's own readers trust the lengths and counts in the data, so a few wrong bytes can cost them gigabytes or hours.
 */
@Internal
public final class AvroReader {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final int MAX_DEPTH = 64;

    /** Nulls take no bytes, so the size of a message does not bound its values. Real alerts have about one for each three. */
    private static final int VALUES_PER_BYTE = 4;

    /** Bounds the memory of what is kept: twenty times an alert with a full history. */
    public static final int MAX_KEPT_VALUES = 500_000;

    private final ByteBuffer bytes;
    private long valuesLeft;
    private int keptLeft = MAX_KEPT_VALUES;

    AvroReader(byte[] message, int offset) {
        bytes = ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN).position(offset);
        valuesLeft = 1000 + (long) VALUES_PER_BYTE * message.length;
    }

    /** Reads bytes that hold one value and nothing else. Bytes left over are the usual sign of a wrong schema. */
    public static JsonNode readWhole(byte[] bytes, int offset, Schema schema, Projection wanted) throws IOException {
        AvroReader reader = new AvroReader(bytes, offset);
        JsonNode value = reader.read(schema, wanted);
        reader.requireEnd();
        return value;
    }

    JsonNode read(Schema schema, Projection wanted) throws IOException {
        return read(AvroPlan.of(schema, wanted), 0);
    }

    boolean isAtEnd() {
        return !bytes.hasRemaining();
    }

    void requireEnd() throws IOException {
        if (!isAtEnd()) {
            throw new IOException(bytes.remaining() + " bytes are left over");
        }
    }

    /** Seven bits a byte, with the sign in the lowest. */
    long readLong() throws IOException {
        long bits = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            byte next = holding(1).get();
            bits |= (long) (next & 0x7f) << shift;
            if (next >= 0) {
                return (bits >>> 1) ^ -(bits & 1);
            }
        }
        throw new IOException("a number has more than 64 bits");
    }

    byte[] readBytes() throws IOException {
        return readFixed(readLong());
    }

    byte[] readFixed(long length) throws IOException {
        holding(length);
        byte[] taken = new byte[(int) length];
        bytes.get(taken);
        return taken;
    }

    /** The number of items in the next block of an array or map; zero at its end. */
    long readBlockCount() throws IOException {
        long count = readLong();
        if (count < 0) {
            readLong();
        }
        return Math.abs(count);
    }

    private JsonNode read(AvroPlan plan, int depth) throws IOException {
        count(depth, --keptLeft);
        return switch (plan.type) {
            case UNION -> read(plan.parts[choice(plan.parts.length)], depth + 1);
            case RECORD -> record(plan, depth);
            case ARRAY -> {
                ArrayNode array = NODES.arrayNode();
                for (long left = readBlockCount(); left > 0; left = afterItem(left)) {
                    array.add(read(plan.parts[0], depth + 1));
                }
                yield array;
            }
            case MAP -> {
                ObjectNode map = NODES.objectNode();
                for (long left = readBlockCount(); left > 0; left = afterItem(left)) {
                    map.set(new String(readBytes(), UTF_8), read(plan.parts[0], depth + 1));
                }
                yield map;
            }
            case ENUM ->
                NODES.textNode(plan.schema
                        .getEnumSymbols()
                        .get(choice(plan.schema.getEnumSymbols().size())));
            case BOOLEAN -> NODES.booleanNode(holding(1).get() == 1);
            case INT, LONG -> NODES.numberNode(readLong());
            case FLOAT -> NODES.numberNode((double) holding(Float.BYTES).getFloat());
            case DOUBLE -> NODES.numberNode(holding(Double.BYTES).getDouble());
            case STRING -> NODES.textNode(new String(readBytes(), UTF_8));
            case NULL, BYTES, FIXED -> {
                skip(plan, depth);
                yield NullNode.instance;
            }
        };
    }

    private JsonNode record(AvroPlan plan, int depth) throws IOException {
        ObjectNode record = NODES.objectNode();
        for (int i = 0; i < plan.parts.length; i++) {
            if (plan.parts[i].wanted == null) {
                skip(plan.parts[i], depth + 1);
            } else {
                record.set(plan.schema.getFields().get(i).name(), read(plan.parts[i], depth + 1));
            }
        }
        return record;
    }

    private void skip(AvroPlan whole, int depth) throws IOException {
        count(depth, 0);
        AvroPlan plan = whole.type == Schema.Type.UNION ? whole.parts[choice(whole.parts.length)] : whole;
        switch (plan.type) {
            case NULL -> {}
            case BOOLEAN -> advance(1);
            case FLOAT -> advance(Float.BYTES);
            case DOUBLE -> advance(Double.BYTES);
            case INT, LONG, ENUM -> readLong();
            case STRING, BYTES -> advance(readLong());
            case FIXED -> advance(plan.schema.getFixedSize());
            case UNION -> skip(plan, depth + 1);
            case RECORD -> {
                for (AvroPlan field : plan.parts) {
                    skip(field, depth + 1);
                }
            }
            case ARRAY, MAP -> {
                for (long left = readBlockCount(); left > 0; left = afterItem(left)) {
                    advance(plan.type == Schema.Type.MAP ? readLong() : 0);
                    skip(plan.parts[0], depth + 1);
                }
            }
        }
    }

    private void count(int depth, int keptToCome) throws IOException {
        if (--valuesLeft < 0 || keptToCome < 0 || depth > MAX_DEPTH) {
            throw new IOException("it claims more values, or deeper nesting, than any alert has");
        }
    }

    /** How many items of an array or map are known to follow, given how many there were before the last. */
    long afterItem(long left) throws IOException {
        return left > 1 ? left - 1 : readBlockCount();
    }

    private int choice(int choices) throws IOException {
        long index = readLong();
        if (index < 0 || index >= choices) {
            throw new IOException("it picks choice " + index + " of a union or enum that has " + choices);
        }
        return (int) index;
    }

    private void advance(long length) throws IOException {
        holding(length).position(bytes.position() + (int) length);
    }

    private ByteBuffer holding(long length) throws IOException {
        if (length < 0 || length > bytes.remaining()) {
            throw new EOFException();
        }
        return bytes;
    }
}

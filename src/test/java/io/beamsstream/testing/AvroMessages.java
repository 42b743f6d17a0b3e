package io.beamsstream.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.BinaryEncoder;
import org.apache.avro.io.EncoderFactory;

/** Writes messages under real schemas with Avro's own writer. Values are maps and lists, and what they leave out is blank. */
public final class AvroMessages {
    private AvroMessages() {}

    public static Schema schema(Path file) {
        try {
            return new Schema.Parser().setValidateDefaults(false).parse(file.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A schema that refers to the Rubin records in the files beside it. */
    public static Schema rubinSchema(Path file) {
        Schema.Parser parser = new Schema.Parser().setValidateDefaults(false);
        try (Stream<Path> files = Files.list(file.getParent())) {
            for (Path part : files.sorted(Comparator.naturalOrder()).toList()) {
                if (part.getFileName().toString().matches("lsst\\.(?!.*\\.alert\\.).*")) {
                    parser.parse(part.toFile());
                }
            }
            return parser.parse(file.toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static byte[] bare(Schema schema, Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            BinaryEncoder encoder = EncoderFactory.get().binaryEncoder(bytes, null);
            new GenericDatumWriter<>(schema).write(datum(schema, value), encoder);
            encoder.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    public static byte[] confluent(int id, byte[] bare) {
        return ByteBuffer.allocate(5 + bare.length)
                .put((byte) 0)
                .putInt(id)
                .put(bare)
                .array();
    }

    public static byte[] container(Schema schema, String codec, Object... values) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (DataFileWriter<Object> file = new DataFileWriter<>(new GenericDatumWriter<>(schema))) {
            file.setCodec(CodecFactory.fromString(codec)).create(schema, bytes);
            for (Object value : values) {
                file.append(datum(schema, value));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static Object datum(Schema schema, Object value) {
        if (value instanceof GenericData.Record) {
            return value;
        }
        Number number = value instanceof Number given ? given : 0;
        return switch (schema.getType()) {
            case UNION ->
                value == null && schema.isNullable()
                        ? null
                        : datum(
                                schema.getTypes().stream()
                                        .filter(type -> !type.isNullable())
                                        .findFirst()
                                        .orElseThrow(),
                                value);
            case RECORD -> {
                GenericData.Record record = new GenericData.Record(schema);
                for (Schema.Field field : schema.getFields()) {
                    record.put(
                            field.pos(),
                            datum(field.schema(), value == null ? null : ((Map<?, ?>) value).get(field.name())));
                }
                yield record;
            }
            case MAP ->
                value == null
                        ? Map.of()
                        : ((Map<?, ?>) value)
                                .entrySet().stream()
                                        .collect(Collectors.toMap(
                                                Map.Entry::getKey,
                                                entry -> datum(schema.getValueType(), entry.getValue())));
            case ARRAY ->
                value == null
                        ? List.of()
                        : ((List<?>) value)
                                .stream()
                                        .map(item -> datum(schema.getElementType(), item))
                                        .toList();
            case STRING -> value == null ? "" : value;
            case BYTES -> ByteBuffer.wrap(value == null ? new byte[0] : (byte[]) value);
            case BOOLEAN -> Boolean.TRUE.equals(value);
            case INT -> number.intValue();
            case LONG -> number.longValue();
            case FLOAT -> number.floatValue();
            case DOUBLE -> number.doubleValue();
            default -> value;
        };
    }
}

package io.beamsstream.survey;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.survey.avro.Projection;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads an archive of alerts in Parquet, such as Fink's, in which each row is an alert. Only the projected columns are decoded. */
final class ParquetAlerts {
    interface Sink {
        void accept(JsonNode alert) throws InvalidDetectionException;
    }

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private ParquetAlerts() {}

    static void read(InputFile file, Projection wanted, Sink sink) throws InvalidDetectionException {
        try (ParquetFileReader reader = attempt(() -> ParquetFileReader.open(file))) {
            MessageType whole = reader.getFileMetaData().getSchema();
            MessageType schema = new MessageType(whole.getName(), projected(whole, wanted));
            if (schema.getFieldCount() == 0) {
                throw new InvalidDetectionException(
                        Reason.MISSING_FIELD, "it has none of the fields that the profile reads");
            }
            reader.setRequestedSchema(schema);
            for (PageReadStore next; (next = attempt(reader::readNextRowGroup)) != null; ) {
                PageReadStore rows = next;
                RecordReader<Group> records = attempt(() -> new ColumnIOFactory()
                        .getColumnIO(schema, whole)
                        .getRecordReader(rows, new GroupRecordConverter(schema)));
                for (long row = 0; row < rows.getRowCount(); row++) {
                    sink.accept(toJson(attempt(records::read)));
                }
            }
        } catch (IOException e) {
            throw ObservationJson.malformed(e);
        }
    }

    /** Around the library's calls alone, so that a fault of ours is never blamed on the file. */
    private static <R> R attempt(java.util.concurrent.Callable<R> call) throws IOException {
        try {
            return call.call();
        } catch (Exception | LinkageError e) {
            throw new IOException("it cannot be read as Parquet: " + e.getMessage(), e);
        }
    }

    private static List<Type> projected(GroupType group, Projection wanted) {
        List<Type> kept = new ArrayList<>();
        for (Type field : group.getFields()) {
            Projection child = wanted.child(field.getName());
            Type part = child == null ? null : projectedField(field, child);
            if (part != null) {
                kept.add(part);
            }
        }
        return kept;
    }

    /** The two levels that Parquet puts around a list's items are no fields of the alert. A map is kept whole. */
    private static @Nullable Type projectedField(Type field, Projection wanted) {
        if (field.isPrimitive() || isMap(field)) {
            return field;
        }
        GroupType group = field.asGroupType();
        if (!isList(group)) {
            List<Type> kept = projected(group, wanted);
            return kept.isEmpty() ? null : group.withNewFields(kept);
        }
        Type repeated = group.getType(0);
        Type item = projectedField(wrapsItem(repeated) ? repeated.asGroupType().getType(0) : repeated, wanted);
        return item == null
                ? null
                : group.withNewFields(
                        wrapsItem(repeated) ? repeated.asGroupType().withNewFields(item) : item);
    }

    private static JsonNode toJson(Group group) {
        GroupType type = group.getType();
        if (isList(type)) {
            ArrayNode items = NODES.arrayNode();
            for (int i = 0; i < group.getFieldRepetitionCount(0); i++) {
                items.add(wrapsItem(type.getType(0)) ? valueOf(group.getGroup(0, i), 0, 0) : valueOf(group, 0, i));
            }
            return items;
        }
        ObjectNode fields = NODES.objectNode();
        if (isMap(type)) {
            for (int i = 0; i < group.getFieldRepetitionCount(0); i++) {
                fields.set(valueOf(group.getGroup(0, i), 0, 0).asText(), valueOf(group.getGroup(0, i), 1, 0));
            }
        } else {
            for (int field = 0; field < type.getFieldCount(); field++) {
                fields.set(type.getFieldName(field), valueOf(group, field, 0));
            }
        }
        return fields;
    }

    private static JsonNode valueOf(Group group, int field, int index) {
        if (index >= group.getFieldRepetitionCount(field)) {
            return NODES.nullNode();
        }
        Type type = group.getType().getType(field);
        if (!type.isPrimitive()) {
            return toJson(group.getGroup(field, index));
        }
        return switch (type.asPrimitiveType().getPrimitiveTypeName()) {
            case BOOLEAN -> NODES.booleanNode(group.getBoolean(field, index));
            case INT32 -> NODES.numberNode(group.getInteger(field, index));
            case INT64 -> NODES.numberNode(group.getLong(field, index));
            case FLOAT -> NODES.numberNode(group.getFloat(field, index));
            case DOUBLE -> NODES.numberNode(group.getDouble(field, index));
            case BINARY -> NODES.textNode(group.getString(field, index));
            case INT96, FIXED_LEN_BYTE_ARRAY -> NODES.nullNode();
        };
    }

    private static boolean isList(Type type) {
        return type.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.ListLogicalTypeAnnotation;
    }

    private static boolean isMap(Type type) {
        return type.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.MapLogicalTypeAnnotation;
    }

    /** Older writers make the repeated level the item itself. */
    private static boolean wrapsItem(Type repeated) {
        return !repeated.isPrimitive() && repeated.getName().equals("list");
    }
}

package io.beamsstream.catalog.codec;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.field.Field;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A {@link RedshiftFit} as a field of a message, and as one cell of a table. */
@Internal
public final class RedshiftFitCodec {
    private static final String NODES = "nodes";
    private static final String IA = RedshiftFit.NODE_NUMBERS.get(0);

    /** No table is delimited by it, and no spreadsheet makes a number or a date of so many parts. */
    private static final String SEPARATOR = ":";

    private RedshiftFitCodec() {}

    public static String toCell(RedshiftFit fit) {
        StringJoiner cell = new StringJoiner(SEPARATOR);
        for (float number : fit.numbers()) {
            cell.add(Float.toString(number));
        }
        return cell.toString();
    }

    public static RedshiftFit fromCell(String cell) throws InvalidDetectionException {
        try {
            return RedshiftFit.checked(Stream.of(cell.split(SEPARATOR, -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray());
        } catch (NumberFormatException e) {
            throw RedshiftFit.fault(
                    "must be numbers with colons between them, as lightcurves --fit-redshift prints it");
        }
    }

    public static void write(RedshiftFit fit, JsonGenerator json) throws IOException {
        float[] numbers = fit.numbers();
        int next = 0;
        json.writeObjectFieldStart(Field.REDSHIFT_FIT.toString());
        for (String name : RedshiftFit.OWN_NUMBERS) {
            json.writeNumberField(name, numbers[next++]);
        }
        json.writeArrayFieldStart(NODES);
        while (next < numbers.length) {
            json.writeStartObject();
            for (String name : RedshiftFit.NODE_NUMBERS) {
                if (name.equals(IA)) {
                    json.writeBooleanField(name, numbers[next++] == 1);
                } else {
                    json.writeNumberField(name, numbers[next++]);
                }
            }
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    /** The parser is at the field's value, which may also be the text of a cell. */
    public static RedshiftFit read(JsonParser parser) throws IOException, InvalidDetectionException {
        if (parser.currentToken() == JsonToken.VALUE_STRING) {
            return fromCell(parser.getText());
        }
        DoubleStream.Builder ofNodes = DoubleStream.builder();
        double[] own = readObject(parser, RedshiftFit.OWN_NUMBERS, ofNodes);
        return RedshiftFit.checked(
                DoubleStream.concat(Arrays.stream(own), ofNodes.build()).toArray());
    }

    /** Returns the named numbers, and passes on those of any nodes. */
    private static double[] readObject(JsonParser parser, List<String> names, DoubleStream.@Nullable Builder ofNodes)
            throws IOException, InvalidDetectionException {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            throw RedshiftFit.fault("needs an object with " + String.join(", ", names));
        }
        double[] values = new double[names.size()];
        Arrays.fill(values, Double.NaN);
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            JsonToken token = parser.nextToken();
            if (ofNodes != null && name.equals(NODES) && token == JsonToken.START_ARRAY) {
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    Arrays.stream(readObject(parser, RedshiftFit.NODE_NUMBERS, null))
                            .forEach(ofNodes);
                }
            } else if (name.equals(IA) && names.contains(IA) && token.isBoolean()) {
                values[0] = parser.getBooleanValue() ? 1 : 0;
            } else if (names.contains(name) && token.isNumeric()) {
                values[names.indexOf(name)] = parser.getDoubleValue();
            } else {
                parser.skipChildren();
            }
        }
        for (int i = 0; i < values.length; i++) {
            if (Double.isNaN(values[i])) {
                throw RedshiftFit.fault("has no number for " + names.get(i));
            }
        }
        return values;
    }
}

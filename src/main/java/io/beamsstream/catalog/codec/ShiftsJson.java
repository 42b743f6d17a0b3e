package io.beamsstream.catalog.codec;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.UserText;
import java.io.IOException;

/** A detection's {@code shifts} field: an object of systematics, each an object of quantities. */
@Internal
public final class ShiftsJson {
    public static final String FIELD = "shifts";

    private static final String FORM = "must be an object such as {\"lowz\": {\"mu\": 0.02}}";

    private ShiftsJson() {}

    /** A misspelt quantity is refused, because passing it over would shrink the errors without a word. */
    public static void read(JsonParser parser, DetectionBuilder builder) throws IOException, InvalidDetectionException {
        requireObject(parser);
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            if (!Shifts.isName(name)) {
                throw new InvalidDetectionException(
                        Reason.MALFORMED, UserText.quote(name) + " cannot name a systematic: use " + Shifts.NAME_RULE);
            }
            if (parser.nextToken() != JsonToken.VALUE_NULL) {
                readSystematic(name, parser, builder);
            }
        }
    }

    public static void write(Shifts shifts, JsonGenerator json) throws IOException {
        json.writeObjectFieldStart(FIELD);
        int next = 0;
        for (String name : shifts.systematics()) {
            json.writeObjectFieldStart(name);
            for (; next < shifts.size() && shifts.key(next).systematic().equals(name); next++) {
                json.writeNumberField(shifts.key(next).quantity().toString(), shifts.value(next));
            }
            json.writeEndObject();
        }
        json.writeEndObject();
    }

    private static void readSystematic(String name, JsonParser parser, DetectionBuilder builder)
            throws IOException, InvalidDetectionException {
        requireObject(parser);
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            Shifts.Quantity quantity = Shifts.Quantity.named(parser.currentName());
            if (quantity == null) {
                throw new InvalidDetectionException(
                        Reason.MALFORMED,
                        "the systematic %s shifts %s, which is not one of %s"
                                .formatted(name, UserText.quote(parser.currentName()), Shifts.Quantity.ALL));
            }
            Shifts.Key key = new Shifts.Key(name, quantity);
            JsonToken value = parser.nextToken();
            if (value.isNumeric()) {
                builder.setShift(key, parser.getDoubleValue());
            } else if (value != JsonToken.VALUE_NULL) {
                throw new InvalidDetectionException(Reason.WRONG_TYPE, key + " must be a number");
            }
        }
    }

    private static void requireObject(JsonParser parser) throws InvalidDetectionException {
        if (parser.currentToken() != JsonToken.START_OBJECT) {
            throw new InvalidDetectionException(Reason.WRONG_TYPE, FIELD + " " + FORM);
        }
    }
}

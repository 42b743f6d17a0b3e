package io.beamsstream.survey.profile;

import io.beamsstream.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** How a stream wraps its messages. Gzip, Avro containers and JSON announce themselves, and are always understood. */
@Internal
public enum Framing {
    JSON,
    CONTAINER,
    /** Avro alone, under one of the schemas in a folder. */
    BARE,
    /** Bare Avro, with the schema's JSON as the Kafka key. */
    SCHEMA_IN_KEY,
    /** A zero byte and a four-byte schema id, then Avro. */
    CONFLUENT;

    static List<String> names() {
        return Arrays.stream(values()).map(Framing::toString).toList();
    }

    static Framing named(String name) {
        return valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}

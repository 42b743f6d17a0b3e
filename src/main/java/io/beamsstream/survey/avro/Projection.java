package io.beamsstream.survey.avro;

import io.beamsstream.Internal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields of a message that are worth decoding. Arrays are transparent: their items have the array's projection. */
@Internal
public final class Projection {
    public static final Projection EVERYTHING = new Projection();

    private final Map<String, Projection> children = new HashMap<>();

    public void add(List<String> path) {
        Projection node = this;
        for (String name : path) {
            node = node.children.computeIfAbsent(name, unused -> new Projection());
        }
    }

    /** Null for a field that is to be skipped. */
    public @Nullable Projection child(String name) {
        return equals(EVERYTHING) ? this : children.get(name);
    }
}

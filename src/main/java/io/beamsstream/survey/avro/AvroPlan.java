package io.beamsstream.survey.avro;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** A schema with a projection applied once, so that reading the thousands of values in an alert looks nothing up. */
final class AvroPlan {
    private static final Cache<Key, AvroPlan> PLANS =
            Caffeine.newBuilder().maximumSize(32).build();

    /** By identity, since comparing two schemas takes as long as planning one. */
    @SuppressWarnings("ReferenceEquality")
    private record Key(Schema schema, @Nullable Projection wanted) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && key.schema == schema && key.wanted == wanted;
        }

        @Override
        public int hashCode() {
            return 31 * System.identityHashCode(schema) + System.identityHashCode(wanted);
        }
    }

    final Schema schema;
    final Schema.Type type;

    /** Null for a value that is stepped over. */
    final @Nullable Projection wanted;

    /** A record's fields, a union's choices, or the items of an array or map. */
    final AvroPlan[] parts;

    private AvroPlan(Key key) {
        schema = key.schema;
        type = schema.getType();
        wanted = key.wanted;
        parts = new AvroPlan[partsOf(key).size()];
    }

    static AvroPlan of(Schema schema, Projection wanted) {
        return PLANS.get(new Key(schema, wanted), AvroPlan::build);
    }

    /** Without recursion, because schemas come with messages, and may refer to themselves. */
    private static AvroPlan build(Key root) {
        AvroPlan whole = new AvroPlan(root);
        Map<Key, AvroPlan> known = new HashMap<>(Map.of(root, whole));
        Deque<AvroPlan> unlinked = new ArrayDeque<>(List.of(whole));
        while (!unlinked.isEmpty()) {
            AvroPlan plan = unlinked.pop();
            List<Key> parts = partsOf(new Key(plan.schema, plan.wanted));
            for (int i = 0; i < parts.size(); i++) {
                plan.parts[i] = known.computeIfAbsent(parts.get(i), key -> {
                    unlinked.push(new AvroPlan(key));
                    return unlinked.element();
                });
            }
        }
        return whole;
    }

    /** A map's keys are not known beforehand, so its values are read whole if any may be wanted. */
    private static List<Key> partsOf(Key key) {
        Projection wanted = key.wanted;
        return switch (key.schema.getType()) {
            case RECORD ->
                key.schema.getFields().stream()
                        .map(field -> new Key(field.schema(), wanted == null ? null : wanted.child(field.name())))
                        .toList();
            case UNION ->
                key.schema.getTypes().stream()
                        .map(choice -> new Key(NonstandardUnions.unwrap(choice), wanted))
                        .toList();
            case ARRAY -> List.of(new Key(key.schema.getElementType(), wanted));
            case MAP -> List.of(new Key(key.schema.getValueType(), wanted == null ? null : Projection.EVERYTHING));
            default -> List.of();
        };
    }
}

package io.beamsstream.stream.followup;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.beamsstream.Internal;
import io.beamsstream.catalog.ObjectId;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A copy of the waiting topic, for any thread to read. It is on disk, because most of a survey's millions of objects wait for ever,
 * and it takes no room until one does.
 */
@Singleton
@Internal
public final class WaitingObjects {
    /** Some objects, and what to give as {@code after} for the following page, which is null at the end. */
    @Internal
    public record Page(List<JsonNode> objects, @Nullable String next) {}

    /** For one page, so that a lack which few objects have cannot hold the copy for long. */
    private static final int MOST_LOOKED_AT = 100_000;

    private static final ObjectMapper JSON = new ObjectMapper();

    private @Nullable DiskMap messages;
    private volatile boolean complete = true;
    private volatile long changes;

    WaitingObjects() {}

    /** False while the topic is being read from its start. */
    public boolean isComplete() {
        return complete;
    }

    public synchronized @Nullable JsonNode find(ObjectId object) {
        byte[] message = messages == null ? null : messages.get(object.key().getBytes(UTF_8));
        return message == null ? null : parse(message);
    }

    /** In order of their keys. A page may be short, or empty, and still have a next one. */
    public synchronized Page page(String after, int limit, Predicate<JsonNode> wanted) {
        List<JsonNode> objects = new ArrayList<>();
        byte[] last = messages == null
                ? null
                : messages.visitAfter(after.getBytes(UTF_8), MOST_LOOKED_AT, message -> {
                    Stream.of(parse(message)).filter(wanted).forEach(objects::add);
                    return objects.size() < limit;
                });
        return new Page(objects, last == null ? null : new String(last, UTF_8));
    }

    Stream<JsonNode> all(Predicate<JsonNode> wanted) {
        int limit = 1000;
        return Stream.iterate(
                        page("", limit, wanted),
                        Objects::nonNull,
                        page -> page.next == null ? null : page(page.next, limit, wanted))
                .flatMap(page -> page.objects.stream());
    }

    /** Rises with every message. */
    long changes() {
        return changes;
    }

    synchronized void apply(List<ConsumerRecord<byte[], byte[]>> records) {
        if (messages == null) {
            messages = new DiskMap("beams-waiting");
        }
        for (ConsumerRecord<byte[], byte[]> record : records) {
            if (record.key() != null) {
                messages.put(record.key(), record.value());
            }
        }
        changes = changes + records.size();
    }

    void markComplete() {
        complete = true;
    }

    /** Until it is marked so, it is not complete. */
    synchronized void clear() {
        complete = false;
        if (messages != null) {
            messages.close();
            messages = null;
        }
    }

    private static JsonNode parse(byte[] message) {
        try {
            return JSON.readTree(message);
        } catch (IOException notOurs) {
            return JSON.createObjectNode();
        }
    }
}

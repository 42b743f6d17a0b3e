package io.beamsstream.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.stream.state.StateFormat;
import io.beamsstream.survey.Lack;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** How the stream is flowing, over all replicas, for any thread to read. */
@Singleton
public final class StreamHealth {
    @Internal
    public static final int RECENT_DEAD_LETTERS = 10;

    /** A replica that has been silent this long has lost its partitions to the others. */
    private static final Duration SILENCE = Duration.ofSeconds(15);

    /** The rate is taken over this many counts, which come two seconds apart. */
    private static final int RATE_COUNTS = 6;

    private static final ObjectMapper JSON = new ObjectMapper();

    /** One refused message. Its time is in ms since 1970. */
    @Internal
    public record DeadLetter(long time, String reason, String detail, String topic, String partition, String offset) {}

    private record Heard(long time, JsonNode status) {}

    private record Count(long nanos, long messages) {}

    private final String replica = UUID.randomUUID().toString();
    private final Map<Lack, Long> waiting = new ConcurrentHashMap<>();
    private final Map<String, Boolean> sources = new ConcurrentHashMap<>();
    private final Map<String, Heard> others = new HashMap<>();
    private final Deque<DeadLetter> deadLetters = new ArrayDeque<>();
    private final Deque<Count> counts = new ArrayDeque<>();
    private volatile double lag = Double.NaN;

    StreamHealth() {}

    /** As {@code /api/status} gives it. What is not known is left out. */
    public synchronized ObjectNode toJson() {
        ObjectNode json = JSON.createObjectNode();
        if (!Double.isNaN(lag)) {
            json.put("lag", (long) lag);
        }
        if (counts.size() > 1) {
            Count first = counts.getFirst();
            Count last = counts.getLast();
            json.put("rate", Math.max(0, last.messages - first.messages) * 1e9 / (last.nanos - first.nanos));
        }
        ObjectNode allWaiting = json.putObject("waiting");
        ObjectNode allSources = json.putObject("sources");
        for (JsonNode status : statuses()) {
            for (Lack lack : Lack.values()) {
                String name = lack.toString();
                allWaiting.put(
                        name,
                        allWaiting.path(name).asLong()
                                + status.path("waiting").path(name).asLong());
            }
            for (Map.Entry<String, JsonNode> source : status.path("sources").properties()) {
                allSources.put(
                        source.getKey(),
                        allSources.path(source.getKey()).asBoolean(true)
                                && source.getValue().asBoolean());
            }
        }
        return json.set("deadLetters", JSON.valueToTree(deadLetters));
    }

    /** What this replica tells the others, on the status topic. */
    @Internal
    public byte[] ownStatus() {
        return StateFormat.json(own());
    }

    @Internal
    public synchronized void hear(byte @Nullable [] message, long time) {
        try {
            JsonNode status = JSON.readTree(message == null ? new byte[0] : message);
            if (!status.path("replica").asText().equals(replica)) {
                others.put(status.path("replica").asText(), new Heard(time, status));
            }
        } catch (IOException notOurs) {
            // Nothing rests on it.
        }
        forgetTheSilent();
    }

    @Internal
    public synchronized void add(DeadLetter letter) {
        deadLetters.addFirst(letter);
        if (deadLetters.size() > RECENT_DEAD_LETTERS) {
            deadLetters.removeLast();
        }
    }

    @Internal
    public synchronized void countMessages(long total) {
        counts.addLast(new Count(System.nanoTime(), total));
        if (counts.size() > RATE_COUNTS) {
            counts.removeFirst();
        }
    }

    @Internal
    public void countWaiting(Lack lack, long change) {
        waiting.merge(lack, change, Long::sum);
    }

    /** On this replica alone. */
    @Internal
    public long waitingFor(Lack lack) {
        return waiting.getOrDefault(lack, 0L);
    }

    /** Returns whether that is a change. */
    @Internal
    public boolean setSource(String name, boolean up) {
        return !Boolean.valueOf(up).equals(sources.put(name, up));
    }

    @Internal
    public boolean isUp(String source) {
        return sources.getOrDefault(source, false);
    }

    /** NaN while it is not known. */
    @Internal
    public double lag() {
        return lag;
    }

    @Internal
    public void setLag(double offsets) {
        lag = offsets;
    }

    private JsonNode own() {
        ObjectNode status = JSON.createObjectNode().put("replica", replica);
        ObjectNode lacks = status.putObject("waiting");
        waiting.forEach((lack, count) -> lacks.put(lack.toString(), count));
        sources.forEach(status.putObject("sources")::put);
        return status;
    }

    private List<JsonNode> statuses() {
        forgetTheSilent();
        List<JsonNode> all = new ArrayList<>(List.of(own()));
        others.values().forEach(heard -> all.add(heard.status));
        return all;
    }

    private void forgetTheSilent() {
        others.values().removeIf(heard -> System.currentTimeMillis() - heard.time > SILENCE.toMillis());
    }
}

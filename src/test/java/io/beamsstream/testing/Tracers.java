package io.beamsstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * Steady traffic for every role, in which each message can be accounted for afterwards. A tracer is an object made of two
 * alerts, so it has no detection unless both arrive. It fails the redshift cut, and so leaves the posterior alone. Each input
 * topic gets numbered broken messages too, whose dead letters show how often a role has taken them.
 */
public final class Tracers implements AutoCloseable {
    /** What a profile needs for tracers, besides {@code id}, {@code pIa} and a redshift in {@code z}. */
    public static final String PROFILE = "sourceId: sourceId\nmu: mu\nmuErr: muErr\n";

    /** A profile for tracers alone, in the survey {@code S}. */
    public static final String WHOLE_PROFILE = PROFILE + """
            survey: S
            framing: json
            id: id
            pIa: pIa
            redshift: {z: z, kind: spectroscopic, frame: cmb}
            """;

    private static final int MILLIS_APART = 2000;

    /** So many tracers are always waiting for their second alert, and are lost if a store forgets the first. */
    private static final int HALF_JOINED = 8;

    private static final List<String> INPUTS = List.of("alerts", "observations", "detections");

    private final Deployment kafka;
    private final String survey;
    private final AtomicInteger sent = new AtomicInteger();
    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    private final Future<?> sending;

    /** @param survey the one that the profile names */
    public Tracers(Deployment kafka, String survey) {
        this.kafka = kafka;
        this.survey = survey;
        IntStream.rangeClosed(1, HALF_JOINED).forEach(this::sendFirstHalf);
        sending = clock.scheduleWithFixedDelay(this::sendOne, 0, MILLIS_APART, TimeUnit.MILLISECONDS);
    }

    public int count() {
        return sent.get();
    }

    /** Waits for a tracer whose second alert has not been sent yet to pass through every role. */
    public void awaitNextAt(RunningService service) {
        String path = "/api/objects/%s/tracer%d".formatted(survey, sent.get() + 1);
        await().atMost(BeamsProcess.PATIENCE)
                .ignoreExceptionsInstanceOf(IOException.class)
                .until(() -> service.json(path).has("sequence"));
    }

    /** Ends the traffic, and waits until the broker has it all. */
    public void stop() throws ExecutionException, InterruptedException {
        if (!sending.cancel(false)) {
            sending.get();
        }
        clock.shutdown();
        assertThat(clock.awaitTermination(BeamsProcess.PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .isTrue();
        kafka.flush();
    }

    /** Waits for the roles to finish, and checks every promise of {@code docs/guarantees.md}. Returns the last estimate. */
    public JsonNode assertAccountedFor(RunningService service) {
        await().atMost(BeamsProcess.PATIENCE)
                .pollInterval(Duration.ofSeconds(1))
                .untilAsserted(() -> {
                    assertOnceEach("detections", "tracer", tracersIn(kafka.read("detections")));
                    List<ConsumerRecord<byte[], byte[]>> letters = kafka.read("dead-letters");
                    // The adapter delivers at least once.
                    assertOnceEach(
                            "dead letters of alerts",
                            "broken",
                            deadLetters(letters, "alerts").distinct().toList());
                    for (String input : List.of("observations", "detections")) {
                        assertOnceEach(
                                "input of " + input,
                                "broken",
                                kafka.read(input).stream()
                                        .map(record -> text(record.value()))
                                        .filter(value -> value.startsWith("broken"))
                                        .toList());
                        assertOnceEach(
                                "dead letters of " + input,
                                "broken",
                                deadLetters(letters, input).toList());
                    }
                    assertThat(letters).allMatch(letter -> text(letter.value()).startsWith("broken"));
                });
        int messages = kafka.read("detections").size();
        JsonNode last = service.awaitMessages(messages);
        assertThat(RunningService.messagesIn(last)).isEqualTo(messages);
        assertThat(last.at("/messages/repeated").asLong()
                        + last.at("/messages/stale").asLong())
                .isZero();
        assertOnceEach("state", "tracer", tracersIn(kafka.read("state")));
        kafka.assertSequenceIsUnbroken("estimates", last.path("sequence").asLong());
        kafka.assertSequenceIsUnbroken("contaminants", last.path("sequence").asLong());
        return last;
    }

    @Override
    public void close() {
        clock.shutdownNow();
    }

    private void sendOne() {
        int number = sent.get() + 1;
        sendFirstHalf(number + HALF_JOINED);
        kafka.send("alerts", "score" + number, "{'sourceId':'%d','pIa':0.9}".formatted(number));
        INPUTS.forEach(input -> kafka.send(input, "broken" + number, "broken" + number));
        sent.set(number);
    }

    private void sendFirstHalf(int number) {
        String alert = "{'id':'tracer%d','sourceId':'%<d','z':0.005,'mu':32,'muErr':0.1}".formatted(number);
        kafka.send("alerts", "alert" + number, alert);
    }

    /** A failure lists only the numbers that are wrong, out of thousands. */
    private void assertOnceEach(String where, String word, List<String> found) {
        Map<String, Integer> surplus = new TreeMap<>();
        IntStream.rangeClosed(1, sent.get()).forEach(i -> surplus.put(word + i, -1));
        found.forEach(each -> surplus.merge(each, 1, Integer::sum));
        surplus.values().removeIf(count -> count == 0);
        assertThat(surplus)
                .as("%s: lost (-1) or repeated, of %d", where, sent.get())
                .isEmpty();
    }

    private static List<String> tracersIn(List<ConsumerRecord<byte[], byte[]>> records) {
        return records.stream()
                .map(record -> text(record.key()).replaceFirst(".*/", ""))
                .filter(id -> id.startsWith("tracer"))
                .toList();
    }

    private Stream<String> deadLetters(List<ConsumerRecord<byte[], byte[]>> letters, String input) {
        return letters.stream()
                .filter(letter ->
                        text(letter.headers().lastHeader("beams-topic").value()).equals(kafka.topic(input)))
                .map(letter -> text(letter.value()));
    }

    private static String text(byte[] bytes) {
        return bytes == null ? "" : new String(bytes, UTF_8);
    }
}

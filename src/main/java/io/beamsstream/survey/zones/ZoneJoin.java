package io.beamsstream.survey.zones;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.sky.Galaxy;
import io.beamsstream.sky.Position;
import io.beamsstream.sky.SkySpec;
import io.beamsstream.survey.ObservationJson;
import io.beamsstream.survey.galaxy.GalaxyMessage;
import io.beamsstream.survey.processing.StoredBytes;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the galaxies, rows and objects of one partition's zones, and answers an object whenever what is around it changes. An
 * answer depends only on what the zone now holds, so the order in which things came does not matter.
 */
@SuppressWarnings("NullAway.Init") // Kafka Streams calls init before anything else.
final class ZoneJoin implements Processor<String, byte[], String, byte[]> {
    static final String ZONES = "zones";
    static final String ANSWERS = "answers";

    /** A real sky has a few at one position. A placeholder that a sender gives to all must not make the work grow as their square. */
    private static final int MOST_AT_ONE_POSITION = 256;

    /** Of rows and of twins, which bounds a message. */
    private static final int MOST_IN_ANSWER = 16;

    private static final int ALL = Integer.MAX_VALUE;

    private final SkySpec spec;

    private ProcessorContext<String, byte[]> context;
    private ZoneStore zones;
    private KeyValueStore<String, byte[]> answers;

    ZoneJoin(SkySpec spec) {
        this.spec = spec;
    }

    @Override
    public void init(ProcessorContext<String, byte[]> taskContext) {
        context = taskContext;
        zones = new ZoneStore(context.getStateStore(ZONES));
        answers = context.getStateStore(ANSWERS);
    }

    @Override
    public void process(Record<String, byte[]> record) {
        String key = record.key();
        ZoneStore.Entry after = record.value() == null ? null : new ZoneStore.Entry(key, parse(record.value()));
        ZoneStore.Entry before = zones.put(key, after == null ? null : after.value());
        List<ZoneStore.Entry> changed = Objects.equals(before, after)
                ? List.of()
                : Stream.concat(Stream.ofNullable(before), Stream.ofNullable(after))
                        .toList();
        switch (ZoneKey.kindOf(key)) {
            case GALAXY -> changed.forEach(this::galaxyChanged);
            case ROW -> changed.forEach(row -> objectsAt(row, name -> true).forEach(this::answerIfChanged));
            case OBJECT -> {
                changed.stream()
                        .filter(object -> object.value().hasNonNull("claim"))
                        .flatMap(object -> twinsOf(object).stream())
                        .distinct()
                        .forEach(this::answerIfChanged);
                // It is answered even if nothing has changed, because it may have missed the last answer.
                if (after == null) {
                    answers.delete(key);
                } else {
                    send(after, answerFor(after));
                }
            }
        }
    }

    /** Most galaxies are no better than an object's best two, which shows without a look at the others. */
    private void galaxyChanged(ZoneStore.Entry entry) {
        int zone = ZoneKey.zoneOf(entry.key());
        for (ZoneStore.Entry object : zones.around(
                zone, ZoneKey.Kind.OBJECT, entry.position(), spec.hosts().maxSeparation(), ALL, name -> true)) {
            Galaxy galaxy = GalaxyMessage.galaxyIn(entry.value());
            ZoneAnswer last = lastAnswer(object);
            List<Galaxy> best = last == null ? List.of() : last.readGalaxies();
            if (best.stream().anyMatch(each -> each.id().equals(galaxy.id()))
                    || spec.hosts()
                            .bestTwo(object.position(), Stream.concat(best.stream(), Stream.of(galaxy)))
                            .contains(galaxy)) {
                answerIfChanged(object);
            }
        }
    }

    private void answerIfChanged(ZoneStore.Entry object) {
        ZoneAnswer answer = answerFor(object);
        ZoneAnswer last = lastAnswer(object);
        if (last == null || !last.saysTheSameAs(answer)) {
            send(object, answer);
        }
    }

    private ZoneAnswer answerFor(ZoneStore.Entry object) {
        int zone = ZoneKey.zoneOf(object.key());
        Position position = object.position();
        Stream<Galaxy> galaxies =
                zones
                        .around(
                                zone,
                                ZoneKey.Kind.GALAXY,
                                position,
                                spec.hosts().maxSeparation(),
                                ALL,
                                name -> true)
                        .stream()
                        .map(entry -> GalaxyMessage.galaxyIn(entry.value()));
        return new ZoneAnswer(
                ZoneKey.nameOf(object.key()),
                zone,
                position.ra(),
                position.dec(),
                spec.hosts().bestTwo(position, galaxies).stream()
                        .<JsonNode>map(GalaxyMessage::fieldsOf)
                        .toList(),
                zones
                        .around(
                                zone,
                                ZoneKey.Kind.ROW,
                                position,
                                spec.matchRadius(),
                                MOST_AT_ONE_POSITION,
                                name -> true)
                        .stream()
                        .map(ZoneStore.Entry::value)
                        .sorted(Comparator.comparingLong(
                                row -> -row.path("time").asLong()))
                        .limit(MOST_IN_ANSWER)
                        .toList(),
                twinsOf(object).stream()
                        .flatMap(twin -> Stream.ofNullable(ObservationJson.JSON
                                .convertValue(twin.value(), Registration.class)
                                .claim()))
                        .limit(MOST_IN_ANSWER)
                        .toList());
    }

    private List<ZoneStore.Entry> twinsOf(ZoneStore.Entry object) {
        String survey = ObjectId.fromKey(ZoneKey.nameOf(object.key())).survey();
        return objectsAt(object, name -> !ObjectId.fromKey(name).survey().equals(survey));
    }

    private List<ZoneStore.Entry> objectsAt(ZoneStore.Entry entry, Predicate<String> wanted) {
        return zones.around(
                ZoneKey.zoneOf(entry.key()),
                ZoneKey.Kind.OBJECT,
                entry.position(),
                spec.matchRadius(),
                MOST_AT_ONE_POSITION,
                wanted);
    }

    private @Nullable ZoneAnswer lastAnswer(ZoneStore.Entry object) {
        byte[] stored = answers.get(object.key());
        return stored == null ? null : StoredBytes.decodeSound(stored, ZoneAnswer.class);
    }

    private void send(ZoneStore.Entry object, ZoneAnswer answer) {
        answers.put(object.key(), StoredBytes.encode(0, answer, StoredBytes.FIRST_VERSION));
        context.forward(new Record<>(answer.object(), answer.toMessage(), context.currentSystemTimeMs()));
    }

    private static JsonNode parse(byte[] value) {
        try {
            return ObservationJson.JSON.readTree(value);
        } catch (IOException e) {
            throw new IllegalStateException(
                    "a topic of the join by position holds something that this release did not write", e);
        }
    }
}

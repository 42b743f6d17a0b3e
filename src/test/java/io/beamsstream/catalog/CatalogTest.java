package io.beamsstream.catalog;

import static io.beamsstream.catalog.Catalog.Outcome.ADDED;
import static io.beamsstream.catalog.Catalog.Outcome.REPEATED;
import static io.beamsstream.catalog.Catalog.Outcome.REPLACED;
import static io.beamsstream.catalog.Catalog.Outcome.RETRACTED;
import static io.beamsstream.catalog.Catalog.Outcome.STALE;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.testing.Detections;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class CatalogTest {
    private static final ObjectId OBJECT = new ObjectId("", "a");

    private final Catalog catalog = new Catalog(Set.of("kept"));

    @Property(seed = "6", tries = 500)
    void anyOrderOfRevisionedMessagesGivesTheSameCatalogue(
            @ForAll @Size(max = 60) List<@IntRange(max = 47) Integer> codes, @ForAll long seed) {
        // A code fixes the object, the revision and the content, so equal revisions are repeats.
        List<Detection> messages = new ArrayList<>();
        Map<ObjectId, Detection> highest = new HashMap<>();
        for (int code : codes) {
            String content = code % 5 == 0 ? "'retracted':true" : "'z':0.1,'muErr':0.1,'mu':" + (30 + code);
            Detection message = Detections.parse(
                    "{'id':%d,'survey':%d,'revision':%d,%s}".formatted(code % 3, code / 3 % 2, code / 6, content));
            messages.add(message);
            highest.merge(message.object(), message, (a, b) -> a.revision() > b.revision() ? a : b);
        }
        Collections.shuffle(messages, new Random(seed));
        Catalog shuffled = new Catalog(Set.of());
        messages.forEach(shuffled::apply);

        assertThat(IntStream.range(0, shuffled.size()).mapToObj(shuffled::at))
                .containsExactlyInAnyOrderElementsOf(highest.values());
    }

    @Property(seed = "22", tries = 20)
    void everyKindOfStatementComesBackAsItWasPutAndAsItWasPacked(@ForAll long seed) {
        List<String> contents = List.of(
                "'retracted':true",
                "'z':0.1,'mu':40,'muErr':0.1",
                "'z':0.2,'zErr':0.01,'zHel':0.21,'mjd':6e4,'mu':41,'muErr':0.2,'muBias':-0.0,'pIa':0,'hostLogMass':9",
                "'z':0.3,'mu':42,'muErr':0.3,'confirmed':'non-Ia','KEPT':7,'other':8",
                "'z':0.4,'confirmed':'Ia','salt':{'x0':1e-5,'x0Err':1e-7,'x1':1,'x1Err':0.2,'c':0.1,'cErr':0.03,'covX1C':1e-3}");
        Random random = new Random(seed);
        int kinds = 1 + random.nextInt(contents.size());
        Catalog original = new Catalog(Set.of("kept"));
        Map<ObjectId, Detection> latest = new LinkedHashMap<>();
        for (int message = 0; message < 3000; message++) {
            int id = random.nextInt(2500);
            Detection detection = Detections.parse("{'id':'%s','survey':'%s','revision':%s,%s}"
                    .formatted(
                            "\u8d85\ud83c\udf1f".repeat(id % 40) + id,
                            id % kinds == 1 ? "DES" : "",
                            message < 1500 ? "null" : message,
                            contents.get(contents.size() - 1 - random.nextInt(kinds))));
            original.put(detection);
            latest.put(detection.object(), detection);
        }
        Catalog copy = new Catalog(Set.of("kept"));
        for (int slot = 0; slot < original.size(); slot++) {
            ByteBuffer bytes = ByteBuffer.allocate(1000);
            original.pack(slot, bytes);
            copy.unpack(bytes.flip());
            assertThat(bytes.hasRemaining()).isFalse();
        }

        List<Detection> copied =
                IntStream.range(0, copy.size()).mapToObj(copy::at).toList();
        assertThat(copied).isEqualTo(List.copyOf(latest.values()));
        assertThat(keptField(copied)).isEqualTo(keptField(List.copyOf(latest.values())));
    }

    @Property(seed = "7")
    void everyIdentityHasAKeyOfItsOwn(
            @ForAll @StringLength(max = 6) @Chars({'/', '%', '2', 'F', '5'}) String survey,
            @ForAll @StringLength(max = 6) @Chars({'/', '%', '2', 'F', '5'}) String id) {
        assertThat(ObjectId.fromKey(new ObjectId(survey, id).key())).isEqualTo(new ObjectId(survey, id));
    }

    @Test
    void theHighestRevisionWinsEvenAfterARetraction() {
        assertThat(apply(
                        version("2", 40),
                        version("2", 40),
                        version("1", 41),
                        version("3", 42),
                        retraction("4"),
                        version("3", 42),
                        retraction("4"),
                        version("5", 43)))
                .containsExactly(ADDED, REPEATED, STALE, REPLACED, RETRACTED, STALE, REPEATED, ADDED);
        assertThat(catalog.get(OBJECT).measurement().mu()).isEqualTo(43);
    }

    @Test
    void aRetractionThatArrivesFirstStillWins() {
        assertThat(apply(retraction("4"), version("3", 42))).containsExactly(RETRACTED, STALE);
    }

    @Test
    void betweenEqualOrMissingRevisionsTheLaterWins() {
        assertThat(apply(
                        version("null", 40),
                        version("null", 41),
                        version("5", 42),
                        version("5", 43),
                        version("null", 44)))
                .containsExactly(ADDED, REPLACED, REPLACED, REPLACED, REPLACED);
        assertThat(catalog.get(OBJECT).measurement().mu()).isEqualTo(44);
    }

    @Test
    void aMessageWithoutARevisionDoesNotLetOlderOnesBackIn() {
        assertThat(apply(version("5", 40), retraction("null"), version("4", 41)))
                .containsExactly(ADDED, RETRACTED, STALE);
    }

    @Test
    void aTombstoneForAnUnknownObjectTakesNoRoom() {
        assertThat(apply(retraction("null"))).containsExactly(REPEATED);
        assertThat(catalog.size()).isZero();
    }

    @Test
    void extraFieldsThatAreNotKeptStillCountAsAChange() {
        String message = "{'id':'a','z':0.1,'mu':40,'muErr':0.1,'KEPT':1,'other':%d}";

        assertThat(apply(message.formatted(1), message.formatted(1), message.formatted(2)))
                .containsExactly(ADDED, REPEATED, REPLACED);
        assertThat(catalog.get(OBJECT).measurement().valueOf("kept")).isEqualTo(1);
        assertThat(catalog.get(OBJECT).measurement().valueOf("other")).isNaN();
    }

    private List<Catalog.Outcome> apply(String... messages) {
        return Stream.of(messages).map(Detections::parse).map(catalog::apply).toList();
    }

    private static List<Double> keptField(List<Detection> detections) {
        return detections.stream()
                .filter(detection -> detection.measurement() != null)
                .map(detection -> detection.measurement().valueOf("kept"))
                .toList();
    }

    private static String version(String revision, int mu) {
        return "{'id':'a','revision':%s,'z':0.1,'mu':%d,'muErr':0.1}".formatted(revision, mu);
    }

    private static String retraction(String revision) {
        return "{'id':'a','revision':%s,'retracted':true}".formatted(revision);
    }
}

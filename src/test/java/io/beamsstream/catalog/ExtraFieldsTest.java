package io.beamsstream.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.testing.Detections;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ExtraFieldsTest {
    private static final int MEBIBYTE = 1 << 20;

    private final List<String> warnings = new ArrayList<>();

    @Property(seed = "34", tries = 10)
    void aCatalogueWithRoomKeepsEveryNumberAndTextThroughRevisionsAndPacking(@ForAll long seed) {
        Random random = new Random(seed);
        Catalog catalog = new Catalog(Set.of(), 8 * MEBIBYTE, warnings::add);
        Map<ObjectId, Detection> latest = new LinkedHashMap<>();
        for (int message = 0; message < 3000; message++) {
            StringBuilder fields = new StringBuilder();
            for (String name : List.of("FIELD", "FITPROB", "\u8d85", "x1", "RA", "dec", "DECL")) {
                fields.append(List.of("", ",'@':" + random.nextInt(-100, 400), ",'@':'C" + random.nextInt(50) + "'")
                        .get(random.nextInt(3))
                        .replace("@", name));
            }
            Detection detection = detection(random.nextInt(2000), fields.toString());
            catalog.apply(detection);
            latest.put(detection.object(), detection);
        }
        Catalog copy = new Catalog(Set.of(), 8 * MEBIBYTE, warnings::add);
        for (int slot = 0; slot < catalog.size(); slot++) {
            ByteBuffer bytes = ByteBuffer.allocate(1000);
            catalog.pack(slot, bytes);
            copy.unpack(bytes.flip());
        }

        assertThat(copy.some(2000))
                .map(ExtraFieldsTest::json)
                .isEqualTo(latest.values().stream().map(ExtraFieldsTest::json).toList());
        assertThat(copy.hasTrimmedExtras()).isFalse();
        assertThat(warnings).isEmpty();
    }

    @Test
    void aTextIsFoundByNameAndANewOneIsAChange() {
        Catalog catalog = new Catalog(Set.of(), MEBIBYTE, warnings::add);

        assertThat(Stream.of("Aa", "Aa", "BB")
                        .map(text -> catalog.apply(detection(0, ",'CCD':12,'FIELD':'" + text + "'"))))
                .containsExactly(Catalog.Outcome.ADDED, Catalog.Outcome.REPEATED, Catalog.Outcome.REPLACED);
        assertThat(Stream.of("field", "ccd", "other").map(catalog.at(0).measurement()::textOf))
                .containsExactly("BB", "12", "");
        assertThat(catalog.at(0).measurement().valueOf("FIELD")).isNaN();
    }

    @Test
    void namesWithoutEndCostABoundedMemoryAndNoFieldThatIsCutOn() {
        Catalog catalog = new Catalog(Set.of("kept"), MEBIBYTE, warnings::add);
        List<Detection> sent = IntStream.range(0, 2000)
                .mapToObj(id -> detection(id, ",'KEPT':%d,'n%d':1,'t%d':'text'".formatted(id, id, id)))
                .toList();
        sent.forEach(catalog::apply);

        assertThat(catalog.some(2000))
                .isEqualTo(sent)
                .allMatch(held -> held.measurement().valueOf("kept")
                        == Integer.parseInt(held.object().id()));
        assertThat(catalog.some(2000).stream().filter(held -> !held.extras().isTrimmed()))
                .as("each takes two columns of 8 KiB")
                .hasSizeBetween(60, 64);
        assertThat(sent.stream().map(catalog::apply)).containsOnly(Catalog.Outcome.REPEATED);
        assertThat(warnings).hasSize(11).allMatch(warning -> warning.contains("no room in memory"));
    }

    @Test
    void aTextThatChangesWithEveryRevisionDoesNotUseTheMemoryUp() {
        Catalog catalog = new Catalog(Set.of(), 10_000, warnings::add);
        IntStream.range(0, 1000).forEach(revision -> catalog.apply(detection(0, ",'seen':'night " + revision + "'")));

        assertThat(catalog.at(0).measurement().textOf("seen")).isEqualTo("night 999");
        assertThat(warnings).isEmpty();
    }

    @Test
    void whatIsBeyondAnObjectsLimitsIsLeftOutWithAWarning() {
        String numbers = IntStream.rangeClosed(0, Extras.MAX_NUMBERS)
                .mapToObj(",'n%d':1"::formatted)
                .collect(Collectors.joining());
        String texts = IntStream.rangeClosed(0, Extras.MAX_TEXTS)
                .mapToObj(",'t%d':'a'"::formatted)
                .collect(Collectors.joining());
        String longest = "x".repeat(Extras.MAX_LENGTH);

        assertKeeps(numbers, Extras.MAX_NUMBERS, "'n256'");
        assertKeeps(texts, Extras.MAX_TEXTS, "'t32'");
        assertKeeps(",'fits':'%s','long':'%sx'".formatted(longest, longest), 1, "'long'");
        assertKeeps(",'%s':1,'y%s':1".formatted(longest, longest), 1, "'yxx");
        assertKeeps(",'half':'\\ud83c'", 0, "'half'");
    }

    @Test
    void aTablesTextsMakeAMessageThatCanBeReadBack() throws Exception {
        String text = "name,z,mu,muErr,FIELD,shifts,exportedFrom,note,empty\na,0.1,38,0.1,C3+X3,none yet,me,"
                + "x".repeat(65) + ",NULL\n";
        TableOptions options =
                new TableOptions(Map.of(), List.of(), null, TableOptions.Probability.NOT_NEEDED, false, true);
        Detection row = Table.read("t", new ByteArrayInputStream(text.getBytes(UTF_8)), options, warnings::add)
                .detections()
                .get(0);

        assertThat(Detections.parse(json(row)).extras().asMap()).isEqualTo(Map.of("FIELD", "C3+X3"));
        assertThat(warnings).singleElement().asString().contains("left out of 1 of the rows, such as 'note'");
    }

    private void assertKeeps(String fields, int count, String named) {
        warnings.clear();
        Catalog catalog = new Catalog(Set.of(), 8 * MEBIBYTE, warnings::add);
        catalog.apply(detection(0, fields));

        assertThat(catalog.at(0).extras().size()).isEqualTo(count);
        assertThat(warnings).singleElement().asString().contains("such as " + named);
    }

    private static Detection detection(int id, String fields) {
        return Detections.parse("{'id':%d,'z':0.1,'mu':38,'muErr':0.1%s}".formatted(id, fields));
    }

    private static String json(Detection detection) {
        return new String(DetectionJson.write(detection), UTF_8);
    }
}

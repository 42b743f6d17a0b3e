package io.beamsstream.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.catalog.field.Field;
import io.beamsstream.testing.Detections;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Positions, and what senders already kept under their names. */
class PositionsTest {
    /** The cut is what the named field gave before there were positions, or the position where it gave nothing. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        RA,DEC      | 10.5,-30       |           | 10.5 | -30 | dec  | -30
        RA,DECL     | 10.5,-30       |           | 10.5 | -30 | DECL | -30
        RA,DEC,DECL | 10.5,-30,-31   |           | 10.5 | -30 | DECL | -31
        RA,DEC      | 10.5,-9        |           | 10.5 | -9  | DEC  | -9
        RA,DEC      | -9,-9          |           | NaN  | NaN | DEC  | NaN
        RA,DEC      | -999,-999      |           | NaN  | NaN | RA   | NaN
        ra,dec      | 0:42:44,+41:16 |           | NaN  | NaN | ra   | NaN
        ra,dec      | 400,95         |           | NaN  | NaN | RA   | 400
        RA,ra,dec   | 1,2,3          |           | 2    | 3   | ra   | 1
        RA,HOST_RA  | 1,2            | HOST_RA   | 2    | NaN | ra   | 2
        """)
    void aTableGivesThemToItsMessages(
            String columns, String cells, String asked, Double ra, Double dec, String cut, Double found)
            throws Exception {
        String text = "id,z,mu,muErr,%s\na,0.1,38,0.1,%s\n".formatted(columns, cells);
        TableOptions options = new TableOptions(
                asked == null ? Map.of() : Map.of("ra", asked),
                List.of(),
                null,
                TableOptions.Probability.NOT_NEEDED,
                false,
                true);
        Detection row = Table.read("t", new ByteArrayInputStream(text.getBytes(UTF_8)), options, warning -> {})
                .detections()
                .get(0);
        Catalog catalog = new Catalog(Set.of(cut));
        Measurement held =
                catalog.at(catalog.put(Detections.edit(row, unchanged -> {}))).measurement();

        assertThat(held).isEqualTo(row.measurement());
        assertThat(List.of(held.get(Field.RA), held.get(Field.DEC), held.valueOf(cut)))
                .containsExactly(ra, dec, found);
    }

    @Test
    void anObjectThatWasStoredWithThemAsExtraFieldsHasThem() {
        String message = "{'id':'a','z':0.1,'mu':38,'muErr':0.1,%s}";

        assertThat(Detections.parse(message.formatted("'DEC':-30,'RA':10")))
                .isEqualTo(Detections.parse(message.formatted("'ra':10,'dec':-30")));
        assertThat(Detections.parse(message.formatted("'DECL':-30"))
                        .measurement()
                        .get(Field.DEC))
                .isEqualTo(-30);
    }

    @Test
    void theyTakeNoRoomFromAFullSetOfExtraFields() {
        String full = IntStream.range(0, Extras.MAX_NUMBERS)
                .mapToObj("'n%d':1,"::formatted)
                .collect(Collectors.joining());
        Detection read = Detections.parse("{'id':'a','z':0.1,'mu':38,'muErr':0.1," + full + "'ra':10,'dec':20}");

        assertThat(Detections.edit(read, unchanged -> {}).extras().size()).isEqualTo(Extras.MAX_NUMBERS);
        assertThat(read.measurement().get(Field.DEC)).isEqualTo(20);
    }
}

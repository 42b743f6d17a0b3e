package io.beamsstream.catalog.condition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.beamsstream.catalog.Detection;
import io.beamsstream.testing.Detections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionTest {
    private static final Detection OBJECT = Detections.parse(
            "{'id': '000137', 'survey': 'FOUNDATION', 'z': 0.25, 'mu': 40, 'muErr': 0.1, 'pIa': 0.5, 'FIELD': 'C1+C3', 'a': -2, 'b': 8, 'S/N': 7, 'E(B-V)': 0.1, 'big': 1e20}");

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '~',
            value = {
                "FIELD!=C3; true",
                "FIELD = C1+C3; true",
                "field == 'C1+C3'; true",
                "FIELD in (C1, \"C1+C3\"); true",
                "FIELD not in [X1,C1+C3]; false",
                "IDSURVEY>100; true",
                "survey=150; true",
                "survey in (des, foundation); true",
                "id=137; true",
                "CID!=000137; false",
                "abs(a)<3 and not b<8; true",
                "a+b*2=14; true",
                "(a+b)*2 > 12; false",
                "-a>1; true",
                "b/a<=-4; true",
                "-3<a<-2; false",
                "-3<a<=-2; true",
                "a>0 or b>0 and z>1; false",
                "(a>0 || b>0) && !(z>1); true",
                "a in (-2.0, 5); true",
                "`S/N`=7; true",
                "absent>1; ",
                "not absent>1; ",
                "absent>1 or a<0; true",
                "absent>1 and a>0; false",
                "absent!=C3; true",
                "absent=C3; false"
            })
    void itMeansWhatItSays(String text, Boolean holds) {
        Condition condition = Condition.parse(text);

        assertThat(holdsFor(condition)).isEqualTo(holds);
        assertThat(Condition.parse(condition.toString())).isEqualTo(condition);
        assertThat(holdsFor(Condition.parse(condition.toString()))).isEqualTo(holds);
    }

    @ParameterizedTest
    @CsvSource({
        "S/N > 5, S/N>5.0",
        "E(B-V)<.2, E(B-V)<0.2",
        "mu err (mag) <= 1e-1, mu err (mag)<=0.1",
        "z>=+0.25, z>=0.25"
    })
    void aReleasedCutNamesItsColumnAndIsWrittenAsItWas(String text, String written) {
        assertThat(holdsFor(Condition.parse(text))).isTrue();
        assertThat(Condition.parse(text)).hasToString(written);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '~',
            value = {
                "abs(a<3; at its end, it needs a closing bracket",
                "a >> 3; at character 4, '> 3'",
                "a; one of < <=",
                "a<1 b<2; at character 5",
                "a in 1; a list",
                "exec('rm') = 1; the only function is abs",
                "a + (b<1) > 0; not a comparison",
                "FIELD='C3; a value",
                "a+b=C3; a number"
            })
    void aFaultIsPlaced(String text, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Condition.parse(text))
                .withMessageContaining(message);
    }

    @Test
    void itsDepthIsBoundedAndItsListsAreNot() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Condition.parse("(".repeat(40_000) + "a<1"))
                .withMessageContaining("too many terms");
        assertThat(holdsFor(Condition.parse("id in (" + "x,".repeat(5000) + "137)")))
                .isTrue();
    }

    @Test
    void anyTextIsRefusedOrReadsBackAsItself() {
        List<String> words = List.of(
                "a", "b", "FIELD", "1", "-", "+", "*", "/", "(", ")", "<", ">=", "=", "!=", " and ", " or ", "not ",
                " in ", ",", "abs", " ", "'", "2e3");
        Random random = new Random(1);
        int read = 0;
        for (int i = 0; i < 50_000; i++) {
            String text = random.ints(random.nextInt(1, 8), 0, words.size())
                    .mapToObj(words::get)
                    .collect(Collectors.joining());
            Condition condition;
            try {
                condition = Condition.parse(text);
            } catch (IllegalArgumentException refusal) {
                assertThat(refusal).hasMessageContaining("is not a condition");
                continue;
            }
            read++;
            assertThat(holdsFor(Condition.parse(condition.toString()))).as(text).isEqualTo(holdsFor(condition));
        }
        assertThat(read).isGreaterThan(200);
    }

    @Test
    void misspeltFieldsAndValuesComeWithTheNearest() {
        NameCheck check = new NameCheck(
                Stream.of("FEILD!=C3", "FIELD!=c1+c3", "FIELD>1", "S/N>1", "a-b>0")
                        .map(Condition::parse)
                        .toList(),
                Set.of("bigg"));
        assertThat(check.unknownFields()).isEmpty();

        check.see(OBJECT);

        assertThat(check.unknownFields())
                .satisfiesExactly(
                        text -> assertThat(text).contains("'FEILD'", "nearest names are 'FIELD'"),
                        text -> assertThat(text).contains("is text"),
                        text -> assertThat(text).contains("'bigg'", "nearest names are 'big'"));
        assertThat(check.unknownValues())
                .containsExactly("no object's FIELD is 'c1+c3'. The nearest values are 'C1+C3'");
    }

    private static Boolean holdsFor(Condition condition) {
        return condition.holdsFor(new FieldValues(OBJECT.object(), OBJECT.measurement()));
    }
}

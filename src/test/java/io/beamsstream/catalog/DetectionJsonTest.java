package io.beamsstream.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Schemas;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DetectionJsonTest {
    private static final String USABLE = "'z':0.2,'mu':40,'muErr':0.1,'pIa':0.5";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'id':'1246275','survey':'DES','mjd':56530.5,'z':0.246,'zErr':0.0016,'zHel':0.2465,'mu':40.59,'muErr':0.097,'muBias':0.0,'pIa':0.98,'confirmed':'Ia','revision':3,'retracted':false}",
                "{'id':'s','z':0.3,'confirmed':'non-Ia','hostLogMass':10.5,'salt':{'x0':1e-5,'x0Err':1e-6,'x1':0.3,'x1Err':0.2,'c':0.01,'cErr':0.03,'covX1C':0.001}}",
                "{'id':'b','subsurvey':'deep','z':0.3,'pIa':1,'mu':41,'muErr':0.1,'salt':{'x0':1e-5,'x0Err':1e-6,'x1':0.3,'x1Err':0.2,'c':0.01,'cErr':0.03}}",
                "{'id':'gone','survey':'DES','retracted':true}"
            })
    void whatIsReadIsWrittenAgainUnchangedAndFitsTheSchemas(String message) throws Exception {
        Detection detection = Detections.parse(message);
        byte[] written = DetectionJson.write(detection);

        assertThat(DetectionJson.read(written, true)).isEqualTo(detection);
        Schemas.assertConforms("detection", Json.parse(message.replace('\'', '"')));
        Schemas.assertConforms("detection", Json.parse(written));
    }

    @Test
    void aNumericIdKeepsEveryDigit() {
        assertThat(Detections.parse("{'id':313637921267122191123,'survey':10," + USABLE + "}")
                        .object())
                .isEqualTo(new ObjectId("10", "313637921267122191123"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ' DES-deep '   | DES-deep
            3              | 3
            3.0            | 3
            '3.0'          | 3
            0.3e1          | 3
            '007'          | 007
            '1.10'         | 1.10
            '\\ud800'      | ?
            -9             | ``
            NaN            | ``
            null           | ``
            {'name':'x'}   | ``
            ['x']          | ``
            """)
    void anySubsurveyIsAcceptedAndHasOneName(String value, String name) {
        assertThat(Detections.parse("{'id':'a','subsurvey':" + value + "," + USABLE + "}")
                        .measurement()
                        .subsurvey())
                .isEqualTo(name);
    }

    @Test
    void aNumericSubsurveyCanBeCutOnAndALongOneIsShortened() {
        String message = "{'id':'a','subsurvey':%s," + USABLE + "}";

        assertThat(Detections.parse(message.formatted(2.5)).measurement().valueOf("subsurvey"))
                .isEqualTo(2.5);
        assertThat(Detections.parse(message.formatted("'3d'")).measurement().valueOf("subsurvey"))
                .isNaN();
        assertThat(Detections.parse(message.formatted("'" + "x".repeat(40_000) + "'"))
                        .measurement()
                        .subsurvey())
                .hasSize(256);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "5",
                "[{}]",
                "{}",
                "{'x0':1e-5}",
                "{'x0':-9,@}",
                "{'x0':-1,@}",
                "{'x0':[1],@}",
                "{'x0':1e-5,@,'covX1C':Infinity}"
            })
    void anUnusableFitIsLeftOutBesideMuAndRefusedWithoutIt(String salt) {
        String start =
                "{'id':'a','salt':" + salt.replace("@", "'x0Err':1e-7,'x1':1,'x1Err':0.2,'c':0.1,'cErr':0.03") + ",";

        assertThat(Detections.parse(start + USABLE + "}")).isEqualTo(Detections.parse("{'id':'a'," + USABLE + "}"));
        assertThatExceptionOfType(InvalidDetectionException.class)
                .isThrownBy(() -> DetectionJson.read(
                        (start + "'z':0.2,'pIa':1}").replace('\'', '"').getBytes(UTF_8), true));
    }

    @Test
    void plainFieldsBesideMuAreAFitUnlessThatIsInDoubt() throws Exception {
        String plain = "{'id':'a'," + USABLE + ",'x0':1e-5,'x0ERR':1e-7,'x1':1,'x1ERR':0.2,'c':0.1,'cERR':0.03%s}";
        String crowd = IntStream.range(0, 250).mapToObj(i -> ",'f" + i + "':1").collect(Collectors.joining());

        assertThat(Detections.parse(plain.formatted(",'COV_x1_c':0.001"))
                        .measurement()
                        .salt())
                .isEqualTo(new SaltFit(1e-5, 1e-7, 1, 0.2, 0.1, 0.03, 0.001, 0, 0));
        for (String doubt : List.of(",'C':0.2", ",'salt':null", crowd + ",'COV_x1_c':0.001")) {
            Detection detection = Detections.parse(plain.formatted(doubt));
            assertThat(detection.measurement().salt()).isNull();
            assertThat(DetectionJson.read(DetectionJson.write(detection), true)).isEqualTo(detection);
        }
    }

    @Test
    void unknownFieldsAreIgnoredAndNumericOnesKeptForCuts() throws Exception {
        Detection detection = Detections.parse("{'id':'a'," + USABLE + ",'note':'x','host':{'z':[1,2]},'FITPROB':0.3}");

        assertThat(detection.measurement().z()).isEqualTo(0.2);
        assertThat(DetectionJson.read(DetectionJson.write(detection), true)
                        .measurement()
                        .valueOf("fit_prob"))
                .isEqualTo(0.3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-9", "-99.0", "-888", "-999", "-9999", "null"})
    void aSentinelInAnOptionalFieldMeansAbsent(String value) throws Exception {
        String core = "{'id':'a','z':0.2,'mu':40,'muErr':0.1,'confirmed':'Ia'";
        String message = (core + ",'pIa':#,'zErr':#,'zHel':#,'muBias':#,'mjd':#,'revision':#,'hostLogMass':#}")
                .replace("#", value)
                .replace('\'', '"');

        assertThat(DetectionJson.read(message.getBytes(UTF_8), true)).isEqualTo(Detections.parse(core + "}"));
        assertThat(Schemas.violations("detection", Json.parse(message))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                                         | MALFORMED      | not a JSON object
            [1]                                                        | MALFORMED      | not a JSON object
            {'id':'a','z':                                             | MALFORMED      | broken JSON
            {'id':'a','retracted':true} {}                             | MALFORMED      | one detection
            {'id':'a','id':'b','retracted':true}                       | MALFORMED      | Duplicate
            {'id':'\\ud800','retracted':true}                          | MALFORMED      | id is not valid Unicode
            {'z':0.2,'mu':40,'muErr':0.1,'pIa':1}                      | MISSING_FIELD  | id is missing
            {'id':'a','mu':40,'muErr':0.1,'pIa':1}                     | MISSING_FIELD  | z is missing
            {'id':'a','z':0.2,'mu':40,'pIa':1}                         | MISSING_FIELD  | muErr is missing
            {'id':'a','z':0.2,'pIa':1}                                 | MISSING_FIELD  | mu is missing
            {'id':'a','z':0.2,'mu':40,'muErr':0.1}                     | MISSING_FIELD  | pIa is missing
            {'id':'a','z':0.2,'pIa':1,'salt':{'x0':1e-5}}              | MISSING_FIELD  | x0Err is missing
            {'id':'a','z':'0.2','mu':40,'muErr':0.1,'pIa':1}           | WRONG_TYPE     | z must be a number
            {'id':['a'],'retracted':true}                              | WRONG_TYPE     | id must be text, not a list
            {'id':'a','retracted':'yes'}                               | WRONG_TYPE     | retracted must be true or false
            {'id':'a','z':0.2,'mu':NaN,'muErr':0.1,'pIa':1}            | NOT_FINITE     | mu is NaN
            {'id':'a','z':0.2,'mu':1e999,'muErr':0.1,'pIa':1}          | NOT_FINITE     | not a finite number
            {'id':'a','z':0.2,'mu':40,'muErr':-0.1,'pIa':1}            | NEGATIVE_ERROR | muErr is -0.1
            {'id':'a','z':0.2,'zErr':-1,'mu':40,'muErr':0.1,'pIa':1}   | NEGATIVE_ERROR | zErr is -1
            {'id':'a','z':0.2,'mu':40,'muErr':0.1,'pIa':1.01}          | OUT_OF_RANGE   | pIa is 1.01, outside [0, 1]
            {'id':'a','z':0.2,'mu':1e300,'muErr':0.1,'pIa':1}          | OUT_OF_RANGE   | mu is 1.0E300
            {'id':'a','z':0.2,'mu':40,'muErr':0.1,'confirmed':'II'}    | OUT_OF_RANGE   | not Ia or non-Ia
            {'id':'a','revision':1.5,'retracted':true}                 | OUT_OF_RANGE   | whole number
            {'id':'a','revision':1e999999999,'retracted':true}         | OUT_OF_RANGE   | whole number
            {'id':'a','z':0.2,'mu':40,'muErr':0.1,'pIa':-9}            | SENTINEL       | pIa is -9
            {'id':'a','z':-999,'mu':40,'muErr':0.1,'pIa':1}            | SENTINEL       | z is -999
            {'id':'a','z':0.2,'mu':-99,'muErr':0.1,'pIa':1}            | SENTINEL       | mu is -99
            """)
    void anUnusableMessageSaysWhy(String message, Reason reason, String detail) {
        assertRefused(message, reason, detail);
    }

    @Test
    void limitsAreEnforced() {
        assertRefused("{'id':'" + "x".repeat(257) + "'," + USABLE + "}", Reason.ID_TOO_LONG, "256");
        assertRefused("{'id':'a','x':" + "[".repeat(100_000), Reason.TOO_DEEP, "32");
        assertRefused("{'id':'a','x':'" + "x".repeat(DetectionJson.MAX_BYTES) + "'}", Reason.TOO_LARGE, "262144");
        assertRefused("{'id':'a','z':0." + "1".repeat(5000) + "}", Reason.TOO_LARGE, "too long");
        assertThat(Detections.parse("{'id':'" + "x".repeat(256) + "'," + USABLE + "}")
                        .object()
                        .id())
                .hasSize(256);
    }

    @Test
    void usersTextInAReasonStaysOnOneLine() {
        assertRefused("{'id':'a','z':'\\n\\u001b[2J'}", Reason.WRONG_TYPE, "'\\u000a\\u001b[2J'");
    }

    private static void assertRefused(String message, Reason reason, String detail) {
        InvalidDetectionException refusal = catchThrowableOfType(
                InvalidDetectionException.class,
                () -> DetectionJson.read(message.replace('\'', '"').getBytes(UTF_8), true));
        assertThat(refusal).hasMessageContaining(detail);
        assertThat(refusal.reason()).isEqualTo(reason);
    }
}

package io.beamsstream.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.beamsstream.testing.Detections;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShiftsTest {
    private static final String START = "{'id':'a','z':0.3,'mu':41,'muErr':0.1,'shifts':";

    @Test
    void whatIsMissingIsZeroAndIsNotKept() {
        Detection detection =
                Detections.parse(START + "{'b':{'c':0.5,'MB':0.25,'x1':-999,'mu':null},'a':{'mu':0},'n':null}}");

        assertThat(detection.shifts()).hasToString("{shift.b.mB=0.25, shift.b.c=0.5}");
        assertThat(DetectionJson.write(detection))
                .asString(UTF_8)
                .endsWith("\"shifts\":{\"b\":{\"mB\":0.25,\"c\":0.5}}}");
    }

    /** A release that knew no shifts stored such a field. */
    @Test
    void aNumberOfThatNameIsStillAnExtraField() {
        assertThat(Detections.parse(START + "3}").measurement().valueOf("shifts"))
                .isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            []                       | must be an object
            {'a':0.1}                | must be an object
            {'a':{'mag':0.1}}        | is not one of [mu, mB, x1, c, z]
            {'a':{'mu':'0.1'}}       | shift.a.mu must be a number
            {'a':{'mu':NaN}}         | shift.a.mu is NaN
            {'a':{'mu':101}}         | outside [-100, 100]
            {'a':{'mB':1,'mb':2}}    | given twice
            {'<b>':{'mu':0.1}}       | cannot name a systematic
            """)
    void aBadOneMakesTheDetectionUnusable(String shifts, String cause) {
        assertThatThrownBy(() -> Detections.parse(START + shifts + "}")).cause().hasMessageContaining(cause);
    }

    @Test
    void soDoTooMany() {
        String many = IntStream.range(0, 129)
                .mapToObj(i -> "'s" + i + "':{'mu':1}")
                .collect(Collectors.joining(",", "{", "}}"));

        assertThatThrownBy(() -> Detections.parse(START + many))
                .cause()
                .hasMessageContaining("129 systematics; the limit is 128");
    }
}

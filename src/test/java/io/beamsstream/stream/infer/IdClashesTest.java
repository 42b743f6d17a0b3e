package io.beamsstream.stream.infer;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.catalog.Detection;
import io.beamsstream.testing.Detections;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdClashesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'z':0.2              | 'z':0.4              | true
            'z':0.2,'revision':1 | 'z':0.4,'revision':1 | true
            'z':0.2              | 'z':0.4,'revision':0 | false
            'z':0.2              | 'z':0.205            | false
            'z':0.2,'zErr':0.05  | 'z':0.4              | false
            """)
    void onlyAnUnexplainedJumpInRedshiftIsAClash(String earlier, String later, boolean clash) {
        assertThat(IdClashes.isClash(at(earlier), at(later))).isEqualTo(clash);
    }

    private static Detection at(String fields) {
        return Detections.parse("{'id':1,'mu':40,'muErr':0.1,'pIa':1," + fields + "}");
    }
}

package io.beamsstream.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.beamsstream.catalog.codec.DetectionBytes;
import io.beamsstream.catalog.codec.RedshiftFitCodec;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.Schemas;
import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedshiftFitTest {
    private static final Detection FITTED =
            PopulationMock.overRedshift(PopulationMock.draw(1, 1, Map.of()).get(0), new Random(1));

    @Property(seed = "53", tries = 30)
    void itSurvivesAMessageATableAndASnapshot(@ForAll long seed) throws Exception {
        Detection detection = PopulationMock.overRedshift(
                PopulationMock.draw(1, seed, Map.of()).get(0), new Random(seed));
        RedshiftFit fit = detection.measurement().redshiftFit();
        byte[] json = DetectionJson.write(detection);
        ByteBuffer packed = ByteBuffer.allocate(4096);
        DetectionBytes.write(detection, packed);
        TableOptions options =
                new TableOptions(Map.of(), List.of(), null, TableOptions.Probability.NEEDED, false, true);

        Schemas.assertConforms(
                "detection", Json.parse(DetectionJson.write(detection.with(it -> it.with(Extras.NONE)))));
        assertThat(DetectionJson.read(json, true)).isEqualTo(detection);
        assertThat(DetectionBytes.read(packed.flip())).isEqualTo(detection);
        assertThat(RedshiftFitCodec.fromCell(RedshiftFitCodec.toCell(fit))).isEqualTo(fit);
        assertThat(Table.read("table", new ByteArrayInputStream(json), options, warning -> {})
                        .detections()
                        .get(0)
                        .measurement()
                        .redshiftFit())
                .isEqualTo(fit);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            :[^:]*$    | ''  | Was it cut short
            ^[^:]*     | -1  | impossible hostZ
            ^[^:]*     | NaN | impossible hostZ
            :          | ;   | numbers with colons between them
            """)
    void aDamagedCellIsRefused(String part, String replacement, String cause) {
        String cell =
                RedshiftFitCodec.toCell(FITTED.measurement().redshiftFit()).replaceAll(part, replacement);

        assertThatThrownBy(() -> RedshiftFitCodec.fromCell(cell))
                .isInstanceOf(InvalidDetectionException.class)
                .hasMessageContaining(cause);
    }
}

package io.beamsstream.survey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.catalog.PlainTable;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Schemas;
import java.io.ByteArrayInputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class ObservationTableTest {
    @Test
    void aTableCanGiveSubsurveysAlone() throws Exception {
        byte[] text = "id,SUBSURVEY\na,deep\nb,3.0\nc,NA\nd,-9\n".getBytes(UTF_8);
        List<Observation> rows = ObservationTable.read(
                PlainTable.read("table", new ByteArrayInputStream(text), ObservationTable.COLUMNS, warning -> {}),
                "LSST");

        assertThat(rows).map(Observation::subsurvey).containsExactly("deep", "3", null, null);
        assertThat(Observation.read(rows.get(0).datedBy(5).toJson()).subsurvey())
                .isEqualTo("deep");
        Schemas.assertConforms("observation", Json.parse(rows.get(0).toJson()));
    }
}

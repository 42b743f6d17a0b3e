package io.beamsstream.survey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.catalog.PlainTable;
import io.beamsstream.cli.options.UserFiles;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Schemas;
import java.io.ByteArrayInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

    @ParameterizedTest
    @ValueSource(strings = {"""
            2026-03-02 00:00:00
            "objid","name_prefix","name","ra","declination","redshift","typeid","type","discoverydate"
            "1","SN","2026a","150.5","-2.5","0.05","3","SN Ia","2026-03-01 04:00:00.000"
            "2","SN","2026b","15","2","","10","SN Ia-91bg-like","2026-03-01 05:00:00.000"
            "3","AT","2026c","300","40","","","","2026-03-01 06:00:00.000"
            """, """
            "ID","Name","RA","DEC","Obj. Type","Redshift","Discovery Date (UT)"
            "1","SN 2026a","10:02:00.000","-02:30:00.00","SN Ia","0.05","2026-03-01 04:00:00.000"
            "2","SN 2026b","01:00:00.000","+02:00:00.00","SN II","","2026-03-01 05:00:00.000"
            "3","AT 2026c","20:00:00.000","+40:00:00.00","","","2026-03-01 06:00:00.000"
            """})
    void anExportOfTheNameServerIsReadByPosition(String export, @TempDir Path files) throws Exception {
        List<Observation> rows = ObservationTable.read(
                UserFiles.readTable(
                        Files.writeString(files.resolve("tns.csv"), export), ObservationTable.COLUMNS, warning -> {}),
                null);

        assertThat(rows)
                .map(row -> "%s %.4f %.4f %s %s %s %s"
                        .formatted(row.id(), row.ra(), row.dec(), row.confirmed(), row.z(), row.zErr(), row.mjd()))
                .containsExactly(
                        "null 150.5000 -2.5000 Ia 0.05 0.005 61100.0", "null 15.0000 2.0000 non-Ia null null 61100.0");
    }
}

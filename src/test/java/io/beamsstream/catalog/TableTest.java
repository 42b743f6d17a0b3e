package io.beamsstream.catalog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.beamsstream.catalog.TableOptions.Probability;
import java.io.ByteArrayInputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
    private static final String HEADER = "id,z,mu,muErr,pIa\n";
    private static final String BOTH = "id,z,mu,muErr,pIa,x0,x0ERR,x1,x1ERR,c,cERR,COV_x1_c\n";

    private final List<String> warnings = new ArrayList<>();
    private Map<String, String> columns = Map.of();
    private List<String> confirmedSurveys = List.of();
    private boolean skipBadRows;
    private boolean keepExtras;
    private TableOptions.Distance distance;

    /** In these tables ~ ends a line, and @ is the usual header. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ``                                             | the file is empty
            @a,0.1,38,0.1,1~~b,oops,38,0.1,1               | line 4: z is 'oops', not a finite number
            @a,0.1,38,-0.1,1                               | line 2: muErr is -0.1
            @a,0.1,inf,0.1,1                               | line 2: mu is 'inf'
            @a,0.1,nan,0.1,1                               | line 2: mu is missing
            @a,0.1,38,0.1,-9                               | --confirmed-surveys
            @a,0.1,38                                      | line 2: the row has 3 cells
            @a,0,1,38,2,0,1,1                              | decimal commas
            @1.23457E+17,0.1,38,0.1,1                      | a spreadsheet has rounded it
            @"a,0.1,38,0.1,1~b,0.1,38,0.1,1                | line 2: a quote is left open
            VARNAMES: CID zHD MU MUERR pIa~SN: a -9 38 1 1 | line 2: z (column zHD) is -9
            id;z;mu;muErr;pIa~a;0,1;38.125;0,1;1           | unclear which mark is the decimal
            id,velocity,mu,muErr,pIa~a,0.1,38,0.1,1        | --column z=NAME. The columns are 'id', 'velocity'
            id,z,Z,mu,muErr,pIa~a,0.1,0.2,38,0.1,1         | columns 2 and 3 are both named
            id,z,mu,muErr,PROB_A,PROB_B~a,0.1,38,0.1,1,1   | 'PROB_A', 'PROB_B'. Choose one with --column pIa=NAME
            id,z,mu,muErr,PROBCC_BEAMS~a,0.1,38,0.1,0      | --contaminant none
            id,z,x0,x1,c,pIa~a,0.1,1e-5,0,0,1              | no column for x0Err
            {"id":"a","z":0.1,"mu":38,"muErr":0.1,"pIa":1}~{"id": | line 2: broken JSON
            [{"id":"a"}]                                   | JSON Lines
            """)
    void aBadTableIsRefusedWithItsPlaceAndCause(String table, String message) {
        assertRefused(table.replace("@", HEADER).replace('~', '\n'), message);
    }

    @Test
    void otherKindsOfFileAreNamed() {
        assertRefused("PK\3\4rest", "spreadsheet");
        assertRefused("SIMPLE  =    T", "FITS");
        assertRefused("\u001f\u008b\10\0\0", "gzip data is damaged");
        assertRefused("abc\0def ghi jkl", "binary");
    }

    @Test
    void badRowsCanBeSkippedAndAreCounted() throws Exception {
        skipBadRows = true;
        Table table = read(HEADER + "a,0.1,38,0.1,1\n" + "b,0.1,38,0.1,7\n".repeat(12));

        assertThat(table.detections()).hasSize(1);
        assertThat(table.skipped()).isEqualTo(12);
        assertThat(warnings).singleElement().asString().contains("line 3: pIa is 7", "and 2 more");
    }

    @Test
    void confirmedSurveysNeedNoProbability() throws Exception {
        confirmedSurveys = List.of("150", "csp", "nowhere");
        Table table = read("id,survey,z,mu,muErr,pIa\na,150.0,0.1,38,0.1,-9\nb,CSP,0.1,38,0.1,\nc,10,0.1,38,0.1,0.4\n");

        assertThat(table.detections())
                .extracting(row -> row.measurement().confirmed())
                .containsExactly(Confirmation.IA, Confirmation.IA, Confirmation.UNCONFIRMED);
        assertThat(warnings).singleElement().asString().contains("nowhere");
    }

    @Test
    void muBiasIsReadOnlyWhenNamedOrMapped() throws Exception {
        String table = "id,z,mu,muErr,pIa,biasCor_mu\na,0.1,38,0.1,1,0.05\n";
        assertThat(read(table).detections().get(0).measurement().muBias()).isNaN();

        columns = Map.of("muBias", "biasCor_mu");
        assertThat(read(table).detections().get(0).measurement().muBias()).isEqualTo(0.05);

        columns = Map.of("muBias", "nothing");
        assertRefused(table, "--column asks for 'nothing'");
    }

    @Test
    void aSubsurveyIsTextAndItsColumnCanStillBeCutOn() throws Exception {
        String table =
                "id,z,mu,muErr,pIa,subsurvey,IDSAMPLE\na,0.1,38,0.1,1,deep,3\nb,0.1,38,0.1,1,,3.0\nc,0.1,38,0.1,1,NA,-9\n";
        assertThat(read(table).detections())
                .map(row -> row.measurement().subsurvey())
                .containsExactly("deep", "", "");

        columns = Map.of("subsurvey", "IDSAMPLE");
        keepExtras = true;
        assertThat(read(table).detections())
                .map(row -> row.measurement().subsurvey())
                .containsExactly("3", "3", "");
        assertThat(read(table).detections().get(1).measurement().valueOf("IDSAMPLE"))
                .isEqualTo(3);
    }

    @Test
    void twoSubsurveyColumnsGetAWarning() throws Exception {
        Table table = read("id,z,mu,muErr,pIa,subsurvey,SUB_SURVEY\na,0.1,38,0.1,1,deep,wide\n");

        assertThat(table.detections().get(0).measurement().subsurvey()).isEmpty();
        assertThat(warnings).singleElement().asString().contains("no subsurvey is read, because columns 6 and 7");
    }

    @Test
    void aFitIsKeptBesideMuButNotTheReverse() throws Exception {
        for (TableOptions.Distance choice : Arrays.asList(null, TableOptions.Distance.MU, TableOptions.Distance.SALT)) {
            distance = choice;
            Measurement row = read(BOTH + "a,0.1,38,0.1,1,1e-5,1e-7,1,0.2,0.1,0.03,0.001\n")
                    .detections()
                    .get(0)
                    .measurement();

            assertThat(row.salt()).isEqualTo(new SaltFit(1e-5, 1e-7, 1, 0.2, 0.1, 0.03, 0.001, 0, 0));
            assertThat(Double.isNaN(row.mu())).isEqualTo(choice == TableOptions.Distance.SALT);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ",1e-7,1,0.2,0.1,0.03,0",
                "1e-5,-1,1,0.2,0.1,0.03,0",
                "1e-5,1e-7,1,0.2,0.1,0.03,oops",
                "1e-5,1e-7,1,inf,0.1,0.03,0",
                "1e-5,1e-7,1,0.2,\"1,234\",-9,0"
            })
    void anUnusableFitBesideMuIsLeftOutAndItsColumnsCanStillBeCutOn(String fit) throws Exception {
        keepExtras = true;
        Detection row = read(BOTH + "a,0.1,38,0.1,1," + fit + "\n").detections().get(0);

        assertThat(row.measurement().salt()).isNull();
        assertThat(row.measurement().valueOf("x1")).isEqualTo(1);
        assertThat(DetectionJson.read(DetectionJson.write(row), true)).isEqualTo(row);
    }

    @Test
    void aFitNeverStandsInForTheMuOfOneRow() {
        assertRefused(BOTH + "a,0.1,,0.1,1,1e-5,1e-7,1,0.2,0.1,0.03,0\n", "line 2: mu is missing");
    }

    @Test
    void anIdUnderSeveralSurveysGetsAWarning() throws Exception {
        read("id,survey,z,mu,muErr,pIa\na,1,0.1,38,0.1,1\na,2,0.1,38,0.1,1\n");

        assertThat(warnings).singleElement().asString().contains("1 id occurs under several surveys, such as 'a'");
    }

    @ParameterizedTest
    @CsvSource({"pIa,PROBCC_BEAMS", "pIa,PROBIA_BEAMS", "muErr,MUERR_RENORM", "muErr,MUERR_FINAL"})
    void columnsThatCountContaminationTwiceGetAWarning(String field, String column) throws Exception {
        columns = Map.of(field, column);
        read("id,z,mu,muErr,pIa,PROBCC_BEAMS,PROBIA_BEAMS,MUERR_RENORM,MUERR_FINAL\na,0.1,38,0.1,1,0,1,0.1,0.1\n");

        assertThat(warnings).singleElement().asString().contains(column, "twice");
    }

    @Test
    void timeOrderKeepsEachObjectsRowsInFileOrder() throws Exception {
        Table table = read(
                "id,mjd,z,mu,muErr,pIa\na,30,0.1,38,0.1,1\nb,20,0.1,39,0.1,1\na,10,0.1,40,0.1,1\nc,40,0.1,41,0.1,1\n");

        assertThat(table.inTimeOrder())
                .extracting(row -> row.measurement().mu())
                .containsExactly(39.0, 38.0, 40.0, 41.0);
    }

    private void assertRefused(String table, String message) {
        assertThatExceptionOfType(TableException.class)
                .isThrownBy(() -> read(table))
                .withMessageStartingWith("sn.csv: ")
                .withMessageContaining(message);
    }

    private Table read(String text) throws Exception {
        TableOptions options =
                new TableOptions(columns, confirmedSurveys, distance, Probability.NEEDED, skipBadRows, keepExtras);
        return Table.read("sn.csv", new ByteArrayInputStream(text.getBytes(ISO_8859_1)), options, warnings::add);
    }
}

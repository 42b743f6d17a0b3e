package io.beamsstream.catalog;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.beamsstream.testing.Detections;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** One table, saved in the ways that people and their tools save it. */
class TableFormatsTest {
    private static final String HEADER = "id,survey,mjd,z,mu,muErr,pIa\n";
    private static final String ROWS = "007,DES,56530.5,0.246,40.59,0.097,0.98\nZoë,PS1,56531.25,0.5,42.3,0.15,0.25\n";
    private static final String CLEAN = HEADER + ROWS;

    private static final List<Detection> EXPECTED = List.of(
            Detections.parse("{'id':'007','survey':'DES','mjd':56530.5,'z':0.246,'mu':40.59,'muErr':0.097,'pIa':0.98}"),
            Detections.parse("{'id':'Zoë','survey':'PS1','mjd':56531.25,'z':0.5,'mu':42.3,'muErr':0.15,'pIa':0.25}"));

    static Stream<Named<byte[]>> savedForms() throws IOException {
        String keyedRows = ROWS.replace(',', ' ').replaceAll("(?m)^", "SN: ");
        return Stream.of(
                text("clean", CLEAN),
                text("byte-order mark", "\uFEFF" + CLEAN),
                named("UTF-16LE", ("\uFEFF" + CLEAN).getBytes(UTF_16LE)),
                named("UTF-16BE", ("\uFEFF" + CLEAN).getBytes(UTF_16BE)),
                named("UTF-16 unmarked", CLEAN.getBytes(UTF_16LE)),
                named("Windows-1252", CLEAN.getBytes(Charset.forName("windows-1252"))),
                named("gzip", gzip(CLEAN.getBytes(UTF_8))),
                named(
                        "Excel's Unicode text, gzipped",
                        gzip(("\uFEFF" + CLEAN.replace(',', '\t').replace("\n", "\r\n")).getBytes(UTF_16LE))),
                text("CRLF", CLEAN.replace("\n", "\r\n")),
                text("CR", CLEAN.replace('\n', '\r')),
                text("no last line end", CLEAN.strip()),
                text("tabs", CLEAN.replace(',', '\t')),
                text("aligned with tabs", CLEAN.replace(",", "\t\t")),
                text("bars", CLEAN.replace(',', '|')),
                text("semicolons and decimal commas", CLEAN.replace(',', ';').replace('.', ',')),
                text("Excel's separator line", "sep=;\n" + CLEAN.replace(',', ';')),
                text("quoted decimal commas", CLEAN.replaceAll("(\\d+)\\.(\\d+)", "\"$1,$2\"")),
                text("thousands", CLEAN.replace("56530.5", "\"56,530.5\"")),
                text("percentages", CLEAN.replace("0.98", "98%").replace("0.25", "25 %")),
                text("Fortran exponents", CLEAN.replace("40.59", "4.059D+01")),
                text("spaces", "  " + CLEAN.replace(",", "   ")),
                text("spaces round commas", CLEAN.replace(",", " ,\u00A0")),
                text("every cell quoted", CLEAN.replaceAll("[^,\n]+", "\"$0\"")),
                text("upper case", "ID,SURVEY,MJD,Z,MU,MUERR,PIA\n" + ROWS),
                text("snake case and units", "id,survey,mjd [d],z,mu (mag),mu_err (mag),P(Ia)\n" + ROWS),
                text(
                        "comments",
                        "# z and mu for two objects\n" + HEADER + "# a note, with \"a quote\n" + ROWS + "  # end\n"),
                text("title rows", "Table 2: z and mu,,,,,,\nExported on Monday\n\n" + CLEAN),
                text("empty rows", "\n\n" + CLEAN.replace("\n", "\n\n,,,,,,\n")),
                text("trailing commas", CLEAN.replace("\n", ",,\n")),
                text("a data frame's index", "," + HEADER + ROWS.replaceAll("(?m)^", "0,")),
                text("header as a comment", "# made by hand\n#" + CLEAN),
                text("numpy's savetxt", "# " + CLEAN.replace(',', ' ')),
                text("header repeated", HEADER + ROWS.replaceFirst("\n", "\n" + HEADER)),
                text("a note over two lines", HEADER.replace("\n", ",note\n") + ROWS.replace("\n", ",\"one\ntwo\"\n")),
                text("ECSV", """
                        # %ECSV 1.0
                        # ---
                        # datatype:
                        # - {name: id, datatype: string}
                        # - {name: mu, unit: mag, datatype: float64}
                        # schema: astropy-2.0
                        id survey note mjd z zErr mu muErr pIa
                        007 DES "two words" 56530.5 0.246 "" 40.59 0.097 0.98
                        Zoë PS1 "" 56531.25 0.5 nan 42.3 0.15 0.25
                        """),
                text(
                        "FITRES",
                        "# VERSION: 1\nNVAR: 7\nVARNAMES: CID IDSURVEY PKMJD zHD MU MUERR PROB_SNN\n#\n" + keyedRows
                                + "END:\n"),
                text(
                        "FITRES with zCMB too",
                        "VARNAMES: zCMB CID IDSURVEY PKMJD zHD MU MUERR pIa\n" + keyedRows.replace("SN:", "SN: 0.9")),
                text("JSON Lines", """
                        {"id": "007", "survey": "DES", "mjd": 56530.5, "z": 0.246, "mu": 40.59, "muErr": 0.097, "pIa": 0.98}

                        {"pIa": 0.25, "id": "Zoë", "survey": "PS1", "mjd": 56531.25, "z": 0.5, "zErr": null, "mu": 42.3, "muErr": 0.15}
                        """));
    }

    @ParameterizedTest
    @MethodSource("savedForms")
    void readsAsTheCleanFileDoes(byte[] bytes) throws Exception {
        TableOptions options =
                new TableOptions(Map.of(), List.of(), null, TableOptions.Probability.NEEDED, false, false);

        assertThat(Table.read("t", new ByteArrayInputStream(bytes), options, warning -> {})
                        .detections())
                .isEqualTo(EXPECTED);
    }

    private static Named<byte[]> text(String name, String content) {
        return named(name, content.getBytes(UTF_8));
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream stream = new GZIPOutputStream(packed)) {
            stream.write(bytes);
        }
        return packed.toByteArray();
    }
}

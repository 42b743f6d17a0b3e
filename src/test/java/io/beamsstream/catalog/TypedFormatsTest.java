package io.beamsstream.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.beamsstream.testing.Awkward;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** FITS, VOTable, MRT, IPAC and Parquet, as astropy and pyarrow write them. */
class TypedFormatsTest {
    private static final TableOptions OPTIONS =
            new TableOptions(Map.of(), List.of(), null, TableOptions.Probability.NEEDED, false, true);

    @ParameterizedTest
    @ValueSource(strings = {"base.fits", "base.vot", "base.mrt", "base.ipac", "base.parquet"})
    void eachGivesWhatItsCsvGivesGzippedOrNot(String name) throws Exception {
        byte[] bytes = Files.readAllBytes(Awkward.file(name));
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            gzip.write(bytes);
        }
        Table expected = read(Files.readAllBytes(Awkward.file("base.csv")));

        assertThat(expected.detections()).hasSize(120);
        assertThat(read(bytes)).isEqualTo(expected);
        assertThat(read(packed.toByteArray())).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"base.fits", "base.vot", "base.parquet"})
    void oneThatIsCutShortIsRefused(String name) throws IOException {
        byte[] bytes = Files.readAllBytes(Awkward.file(name));

        assertThatThrownBy(() -> read(Arrays.copyOf(bytes, 2 * bytes.length / 3)))
                .isInstanceOf(TableException.class)
                .hasMessageContaining("cut short");
    }

    @ParameterizedTest
    @ValueSource(strings = {"base.vot", "base.mrt", "base.ipac"})
    void textFormatsSurviveAWindowsEditor(String name) throws Exception {
        String text = Awkward.text(name);

        assertThat(read(("\uFEFF" + text.replace("\n", "\r\n")).getBytes(java.nio.charset.StandardCharsets.UTF_16LE)))
                .isEqualTo(read(text.getBytes(UTF_8)));
    }

    @Test
    void noEntityOrLinkIsFollowed(@TempDir Path folder) throws Exception {
        String table = Awkward.text("base.vot");
        Path secret = Files.writeString(folder.resolve("secret"), "swordfish");
        try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String link = "http://127.0.0.1:" + server.getLocalPort() + "/x";
            UnaryOperator<String> declaring =
                    doctype -> table.replace("<VOTABLE ", "<!DOCTYPE VOTABLE " + doctype + ">\n<VOTABLE ");

            for (String hostile : List.of(
                    declaring
                            .apply("[<!ENTITY x SYSTEM \"" + secret.toUri() + "\">]")
                            .replace("T000", "&x;"),
                    declaring.apply("[<!ENTITY % x SYSTEM \"" + link + "\"> %x;]"),
                    declaring
                            .apply("[<!ENTITY a \"aaaa\"><!ENTITY b \"&a;&a;\">]")
                            .replace("T000", "&b;"),
                    declaring.apply("SYSTEM \"" + link + "\"").replace("T000", "&x;"),
                    table.replaceAll(
                            "(?s)<TABLEDATA>.*</TABLEDATA>", "<BINARY><STREAM href=\"" + link + "\"/></BINARY>"),
                    table.replaceAll(
                            "(?s)<TABLEDATA>.*</TABLEDATA>",
                            "<FITS><STREAM href=\"" + Awkward.file("base.fits").toUri() + "\"/></FITS>"))) {
                assertThatThrownBy(() -> read(hostile.getBytes(UTF_8)))
                        .hasMessageContaining("never followed")
                        .hasMessageNotContaining("swordfish");
            }
            assertThat(read(declaring.apply("SYSTEM \"" + link + "\"").getBytes(UTF_8))
                            .detections())
                    .hasSize(120);

            server.setSoTimeout(1);
            assertThatThrownBy(server::accept).isInstanceOf(SocketTimeoutException.class);
        }
    }

    @Test
    void aTableTooLargeForTheHeapsBufferKeepsEveryRowAndLineEnd() throws Exception {
        StringBuilder text = new StringBuilder("id,z,mu,muErr,pIa,note\r\n");
        int rows = 20_000;
        for (int row = 0; row < rows; row++) {
            text.append(row)
                    .append(",0.1,38.3,0.1,1,")
                    .append("é".repeat(400 + row % 97))
                    .append("\r\n");
        }
        byte[] bytes = text.append("last,0.1,x,0.1,1,\r\n").toString().getBytes(UTF_8);

        assertThat(bytes.length).isGreaterThan(1 << 24);
        assertThatThrownBy(() -> read(bytes))
                .hasMessageContaining("1 unusable row:\n  line " + (rows + 2) + ": mu is 'x'");
    }

    private static Table read(byte[] bytes) throws IOException, TableException {
        return Table.read("t", new ByteArrayInputStream(bytes), OPTIONS, warning -> {
            throw new AssertionError(warning);
        });
    }
}

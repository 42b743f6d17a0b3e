package io.beamsstream.catalog;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Whatever the bytes, a parser gives a usable result or its own clear refusal, and never another exception. */
class ParserPropertiesTest {
    private static final List<String> SPLINTERS = List.of(
            "\"",
            ",",
            ";",
            "\t",
            " ",
            "\n",
            "\r",
            "#",
            "{",
            "}",
            "[",
            "]",
            ":",
            "-",
            ".",
            "e",
            "E+99",
            "\\",
            "\\ud800",
            "%",
            "\0",
            "\u00ff",
            "\u00ef\u00bb\u00bf",
            "NaN",
            "null",
            "-9",
            "1e308",
            "true",
            "VARNAMES:",
            "SN:",
            "\"salt\":",
            "z",
            "9".repeat(30));

    @Property(seed = "8", tries = 20_000)
    void noBytesCrashTheMessageParser(@ForAll("messages") byte[] bytes) throws InvalidDetectionException {
        Detection detection;
        try {
            detection = DetectionJson.read(bytes, true);
        } catch (InvalidDetectionException refusal) {
            assertThat(refusal.getMessage()).isNotBlank().doesNotContain("\n");
            return;
        }
        assertCanBeStoredAndUsed(detection);
    }

    @Property(seed = "9", tries = 20_000)
    void noBytesCrashTheTableParser(@ForAll("tables") byte[] bytes, @ForAll boolean skipBadRows)
            throws IOException, InvalidDetectionException {
        TableOptions options =
                new TableOptions(Map.of(), List.of(), null, TableOptions.Probability.NEEDED, skipBadRows, true);
        try {
            for (Detection detection : Table.read("t", new ByteArrayInputStream(bytes), options, warning -> {})
                    .detections()) {
                assertCanBeStoredAndUsed(detection);
            }
        } catch (TableException refusal) {
            assertThat(refusal.getMessage()).startsWith("t: ");
        }
    }

    @Property(seed = "10", tries = 3000)
    void noBytesCrashTheBiasTableParser(@ForAll("biasTables") byte[] bytes) throws IOException {
        try {
            double bias = BiasTable.read("t", new ByteArrayInputStream(bytes), warning -> {})
                    .at("DES", 0.3);
            assertThat(Double.isNaN(bias) || Math.abs(bias) <= 5).isTrue();
        } catch (TableException refusal) {
            assertThat(refusal.getMessage()).startsWith("t: ");
        }
    }

    @Provide
    Arbitrary<byte[]> messages() {
        return damaged(
                "{\"id\":\"a\",\"survey\":10,\"revision\":3,\"z\":0.2,\"zErr\":0.01,\"mu\":40,\"muErr\":0.1,\"pIa\":0.5,\"x\":[1,{}],\"y\":2}",
                "{\"id\":1,\"z\":0.3,\"confirmed\":\"Ia\",\"salt\":{\"x0\":1e-5,\"x0Err\":1e-6,\"x1\":0.3,\"x1Err\":0.2,\"c\":0.1,\"cErr\":0.03,\"covX1C\":0.01,\"covCX0\":1e-8}}");
    }

    @Provide
    Arbitrary<byte[]> tables() {
        return damaged(
                "id,z,mu,muErr,pIa,revision,retracted,n\na,0.1,38,0.1,1,1,false,\"x\"\nb,0.2,40,0.1,0.5,2,true,3\n",
                "# c\nVARNAMES: CID zHD x0 x0ERR x1 x1ERR c cERR COV_x1_c PROB\nSN: \"a b\" 0.1 1e-5 1e-6 0.1 0.2 0.1 0.03 0.01 1\n",
                "id;z;mu;muErr;confirmed\na;0,1;38,125;0,1;Ia\n",
                "{\"id\":\"a\",\"z\":0.1,\"mu\":38,\"muErr\":0.1,\"pIa\":1}\n{\"id\":\"a\",\"retracted\":true}\n",
                "\u001f\u008b\10\0\0\0\0\0\0\3abc",
                "\u00ff\u00fei\0d\0,\0z\0\n\0");
    }

    @Provide
    Arbitrary<byte[]> biasTables() {
        return damaged("survey,z,muBias\nDES,0.1,0.01\nDES,0.5,-0.05\n*,0.1,0\n");
    }

    private static void assertCanBeStoredAndUsed(Detection detection) throws InvalidDetectionException {
        assertThat(DetectionJson.read(DetectionJson.write(detection), false)).isEqualTo(detection);
        if (detection.measurement() != null && detection.measurement().salt() != null) {
            assertThat(detection.measurement().salt().variance(0.15, 3.1)).isFinite();
        }
    }

    /** Random bytes seldom get past the first token, so most inputs are good ones with a few wounds. */
    private static Arbitrary<byte[]> damaged(String... originals) {
        Arbitrary<byte[]> wounded = Combinators.combine(Arbitraries.of(originals), Arbitraries.longs())
                .as((original, seed) -> {
                    Random random = new Random(seed);
                    StringBuilder text = new StringBuilder(original);
                    for (int wounds = 1 + random.nextInt(4); wounds > 0; wounds--) {
                        int at = random.nextInt(text.length() + 1);
                        String splinter = random.nextInt(4) == 0
                                ? String.valueOf((char) random.nextInt(256))
                                : SPLINTERS.get(random.nextInt(SPLINTERS.size()));
                        text.replace(at, at + random.nextInt(4), random.nextInt(5) == 0 ? "" : splinter);
                    }
                    return text.substring(0, random.nextInt(8) == 0 ? random.nextInt(text.length() + 1) : text.length())
                            .getBytes(ISO_8859_1);
                });
        return Arbitraries.oneOf(
                wounded,
                wounded,
                wounded,
                Arbitraries.bytes().array(byte[].class).ofMaxSize(200));
    }
}

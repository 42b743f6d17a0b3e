package io.beamsstream.survey;

import static io.beamsstream.testing.AvroMessages.confluent;
import static io.beamsstream.testing.AvroMessages.container;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.sun.management.ThreadMXBean;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.InvalidDetectionException.Reason;
import io.beamsstream.testing.SharedData;
import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever the bytes, a decoder gives observations or a reason, and allocates a bounded amount on the way. */
class BadAlertsTest {
    private static final long MAX_ALLOCATED = 8L * AlertDecoder.MAX_BYTES;

    @ParameterizedTest
    @CsvSource({
        "rubin, lsst, pittgoogle/lsst.v11_0.avro",
        "rubin, lsst, boom/7912941781254298.avro",
        "ztf, lsst, ztf/2019_01_10_739260766315010006.avro",
        "elasticc, elasticc, elasticc/alert_mjd60563.1120_obj104044681_src208089362038.avro.gz",
        "lasair, lsst, lasair/313637921267122191_object.json"
    })
    void realAlertsCutShortAreRefusedAndDamagedOnesCrashNothing(String profile, String schemas, String file)
            throws Exception {
        AlertDecoder decoder = new AlertDecoder(profile, SharedData.alerts(schemas), null);
        byte[] whole = Files.readAllBytes(SharedData.alerts(file));
        Random random = new Random(1);

        for (int length = 0; length < whole.length - 1; length += 1 + whole.length / 150) {
            assertThat(refusal(decoder, null, Arrays.copyOf(whole, length)))
                    .as("cut to %d", length)
                    .isNotNull();
        }
        for (int trial = 0; trial < 300; trial++) {
            byte[] damaged = whole.clone();
            for (int flips = 1 + random.nextInt(4); flips > 0; flips--) {
                // Favours the start, where the lengths and the schema are.
                damaged[(int) (Math.pow(random.nextDouble(), 3) * whole.length)] = (byte) random.nextInt();
            }
            refusal(decoder, null, damaged);
        }
    }

    @Test
    void aWrongOrUnknownSchemaIsRefused() throws Exception {
        AlertDecoder decoder = new AlertDecoder("rubin", SharedData.alerts("lsst"), null);
        byte[] version9 = Files.readAllBytes(SharedData.alerts("boom/7912941781254298.avro"));
        byte[] body = Arrays.copyOfRange(version9, 5, version9.length);

        assertThat(refusal(decoder, null, confluent(1100, body))).hasMessageContaining("another schema");
        assertThat(refusal(decoder, null, confluent(4200, body)).reason()).isEqualTo(Reason.UNKNOWN_SCHEMA);
        assertThat(refusal(
                        decoder, null, Files.readAllBytes(SharedData.alerts("ztf/2019_01_10_739260766315010006.avro"))))
                .hasMessageContaining("is the profile the right one");
    }

    @Test
    void anOversizedMessageIsRefusedPackedOrNot() throws Exception {
        AlertDecoder decoder = new AlertDecoder("lasair", null, null);
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(packed)) {
            for (int i = 0; i < 200; i++) {
                gzip.write(new byte[1 << 20]);
            }
        }

        assertThat(refusal(decoder, null, new byte[AlertDecoder.MAX_BYTES + 1]).reason())
                .isEqualTo(Reason.TOO_LARGE);
        assertThat(refusal(decoder, null, packed.toByteArray())).hasMessageContaining("unpacks to more");
        assertThat(refusal(decoder, null, ("{\"z\":" + "[".repeat(100_000)).getBytes(UTF_8)))
                .hasMessageContaining("nesting");
        assertThat(refusal(decoder, null, ("{\"z\":[" + "1,".repeat(4_000_000) + "1]}").getBytes(UTF_8)))
                .hasMessageContaining("more values");
    }

    @ParameterizedTest
    @ValueSource(strings = {"deflate", "snappy", "zstandard"})
    void aContainerThatUnpacksTooFarIsRefused(String codec) throws Exception {
        Schema schema =
                SchemaBuilder.record("r").fields().requiredBytes("image").endRecord();
        byte[] message = container(schema, codec, Map.of("image", new byte[2 * AlertDecoder.MAX_BYTES]));

        assertThat(refusal(new AlertDecoder("ztf", null, null), null, message)).hasMessageContaining("unpacks to more");
    }

    /** Each claims 2^62 or 2^31 of something, or refers to itself for ever. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {"type": "array", "items": "null"}   | feffffffffffffff7f
            {"type": "array", "items": "double"} | feffffffffffffff7f
            {"type": "map", "values": "null"}    | feffffffffffffff7f
            "string"                             | feffffff0f
            "bytes"                              | feffffff0f
            "alert"                              | 00
            """)
    void aCountThatTheBytesCannotHoldIsRefused(String type, String hex) throws Exception {
        for (String field : new String[] {"objectId", "skipped"}) {
            String schema = "{\"type\":\"record\",\"name\":\"alert\",\"fields\":[{\"name\":\"%s\",\"type\":%s}]}"
                    .formatted(field, type);

            assertThat(refusal(
                                    new AlertDecoder("fink-ztf", null, null),
                                    schema.getBytes(UTF_8),
                                    HexFormat.of().parseHex(hex))
                            .reason())
                    .isEqualTo(Reason.MALFORMED);
        }
    }

    @Property(seed = "1", tries = 500)
    void noBytesCrashADecoder(@ForAll byte[] key, @ForAll byte[] value) throws Exception {
        AlertDecoder decoder = new AlertDecoder("fink-rubin", null, null);
        for (String start : new String[] {"", "Obj\u0001", "{"}) {
            ByteArrayOutputStream message = new ByteArrayOutputStream();
            message.writeBytes(start.getBytes(UTF_8));
            message.writeBytes(value);
            byte[] bytes = message.toByteArray();

            assertThat(refusal(decoder, key, bytes)).isNotNull();
            assertThat(catchThrowableOfType(
                            InvalidDetectionException.class,
                            () -> Observation.read(bytes).requireKey()))
                    .isNotNull();
            assertThat(catchThrowableOfType(
                            InvalidDetectionException.class, () -> AvroDetections.readEitherForm(bytes, true)))
                    .isNotNull();
        }
    }

    /** Null if the message is usable. Any other exception fails the test. */
    private static InvalidDetectionException refusal(AlertDecoder decoder, byte[] key, byte[] value) {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        InvalidDetectionException refusal = catchThrowableOfType(InvalidDetectionException.class, () -> {
            for (Observation seen : decoder.decode(key, value)) {
                seen.requireKey();
            }
        });
        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(MAX_ALLOCATED);
        return refusal;
    }
}

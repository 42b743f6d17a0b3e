package io.beamsstream.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.testing.AvroMessages;
import io.beamsstream.testing.Awkward;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

/** Fuzzes our parsers with Jazzer, under caps on time and memory. {@code -DfuzzRuns} makes it longer. */
class ParsersIT {
    /** Room for a FITS file of two tables. */
    private static final int MAX_LENGTH = 20_000;

    @Test
    @org.junit.jupiter.api.Timeout(value = 2, unit = TimeUnit.HOURS)
    void noInputCrashesOrStallsAParser() throws Exception {
        Path folder = Files.createTempDirectory(
                Files.createDirectories(Path.of("target").toAbsolutePath()), "fuzz");
        Path log = folder.resolve("log");
        int runs = Integer.getInteger("fuzzRuns", 5000);
        Process jazzer = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx512m",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        "com.code_intelligence.jazzer.Jazzer",
                        "--target_class=" + Parsers.class.getName(),
                        "--instrumentation_includes=io.beamsstream.**",
                        "--custom_hook_includes=io.beamsstream.**",
                        "-seed=1",
                        "-runs=" + runs,
                        "-timeout=60",
                        "-max_len=" + MAX_LENGTH,
                        seeds(folder.resolve("corpus")).toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            int status = jazzer.waitFor();
            String output = Files.readString(log, ISO_8859_1);

            assertThat(status)
                    .as(output.substring(Math.max(0, output.length() - 6000)))
                    .isZero();
            assertThat(output).contains("Done " + runs + " runs");
        } finally {
            jazzer.destroyForcibly();
        }
    }

    private static Path seeds(Path corpus) throws IOException {
        Files.createDirectories(corpus);
        try (Stream<Path> samples = Files.list(Awkward.file(""))) {
            for (Path sample : samples.filter(file ->
                            Files.isRegularFile(file) && !file.toString().matches(".*\\.(fits|parquet)"))
                    .toList()) {
                String start = Files.readString(sample)
                        .lines()
                        .limit(sample.toString().matches(".*\\.(mrt|vot)") ? 24 : 6)
                        .collect(Collectors.joining("\n"));
                seed(
                        corpus,
                        sample.getFileName().toString().startsWith("lc")
                                ? Parsers.Kind.LIGHT_CURVE
                                : Parsers.Kind.TABLE,
                        start.getBytes(UTF_8));
            }
        }
        for (String name : List.of(
                "base.fits",
                "base.parquet",
                "parquet/blank.parquet",
                "parquet/u64.parquet",
                "damaged/crc_flip.parquet",
                "damaged/bin_cut.vot",
                "damaged/two_cut.csv.gz")) {
            seed(corpus, Parsers.Kind.TABLE, Files.readAllBytes(Awkward.file(name)));
        }
        seed(corpus, Parsers.Kind.KCOR, Files.readAllBytes(Awkward.file("kcor/boxes-vega.fits")));
        for (String name : List.of("rubin", "ampel", "lasair")) {
            seed(
                    corpus,
                    Parsers.Kind.PROFILE,
                    Files.readAllBytes(Path.of("src/main/resources/profiles", name + ".yaml")));
        }
        Schema schema = AvroMessages.schema(Path.of("schemas", "detection.avsc"));
        Map<String, Object> detection = Map.of("id", "a", "z", 0.25, "mu", 40, "muErr", 0.1, "pIa", 0.9);
        seed(corpus, Parsers.Kind.DETECTION, AvroMessages.bare(schema, detection));
        seed(
                corpus,
                Parsers.Kind.DETECTION,
                json(
                        "{'id':'a','z':0.2,'salt':{'x0':1e-5,'x0Err':1e-6,'x1':0,'x1Err':1,'c':0,'cErr':1},'shifts':{'s':{'mB':0.1}}}"));
        seed(
                corpus,
                Parsers.Kind.OBSERVATION,
                json(
                        "{'id':'a','survey':'b','z':0.2,'time':1,'photometry':[{'mjd':6e4,'band':'g','flux':1,'fluxErr':1,'zp':25}]}"));
        seed(corpus, Parsers.Kind.CONDITION, json("not (abs(x1-c)*2<3 or FIELD in (C3, 'X 3')) and id!=7"));
        seed(corpus, Parsers.Kind.MATRIX, json("2\n1 0.5\n0.5 1\n"));
        seed(
                corpus,
                Parsers.Kind.LIGHT_CURVE,
                json(
                        "SURVEY: DES(A)\nSNID: 1\nREDSHIFT_FINAL: 0.2 +- 0.1\nVPEC: 3\nVARLIST: MJD FLT FLUXCAL FLUXCALERR\nOBS: 6e4 g 1 1\n"));
        seed(corpus, Parsers.Kind.JSON_ALERT, json("{'diaObjectId':1,'ra':1,'decl':2,'z':0.1,'ebv':0.1}"));
        seed(
                corpus,
                Parsers.Kind.AVRO_ALERT,
                AvroMessages.container(
                        new Schema.Parser().parse("""
                        {"type":"record","name":"a","fields":[{"name":"objectId","type":"string"},{"name":"candidate","type":["null",
                        {"type":"record","name":"c","fields":[{"name":"jd","type":"double"},{"name":"fid","type":"int"}]}]}]}
                        """),
                        "null",
                        Map.of("objectId", "ZTF1", "candidate", Map.of("jd", 2_460_000.0, "fid", 1))));
        return corpus;
    }

    private static byte[] json(String text) {
        return text.replace('\'', '"').getBytes(UTF_8);
    }

    private static void seed(Path corpus, Parsers.Kind kind, byte[] content) throws IOException {
        byte choice = (byte) List.of(Parsers.Kind.values()).indexOf(kind);
        Files.write(
                corpus.resolve(kind + "-" + Arrays.hashCode(content)),
                ByteBuffer.allocate(content.length + 1).put(choice).put(content).array());
    }
}

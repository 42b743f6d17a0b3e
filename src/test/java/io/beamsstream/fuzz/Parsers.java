package io.beamsstream.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.Table;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.catalog.condition.Condition;
import io.beamsstream.catalog.matrix.SymmetricMatrix;
import io.beamsstream.lightcurve.band.KcorFile;
import io.beamsstream.lightcurve.files.Conventions;
import io.beamsstream.lightcurve.files.LightCurveReader;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.AvroDetections;
import io.beamsstream.survey.CurveObservations;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.profile.ProfileFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Jazzer's target. The first byte chooses a parser, which must give a result or its own refusal. */
public final class Parsers {
    enum Kind {
        TABLE,
        LIGHT_CURVE,
        DETECTION,
        OBSERVATION,
        MATRIX,
        PROFILE,
        AVRO_ALERT,
        JSON_ALERT,
        KCOR,
        CONDITION
    }

    private static final TableOptions OPTIONS =
            new TableOptions(Map.of(), List.of(), null, TableOptions.Probability.NOT_NEEDED, true, true);

    private static AlertDecoder avro;
    private static AlertDecoder json;
    private static Path scratch;

    private Parsers() {}

    public static void fuzzerInitialize() throws IOException {
        avro = new AlertDecoder("ztf", null, null);
        json = new AlertDecoder("lasair", null, null);
        scratch = Path.of("profile.yaml");
    }

    public static void fuzzerTestOneInput(byte[] input) throws Exception {
        if (input.length == 0) {
            return;
        }
        byte[] bytes = Arrays.copyOfRange(input, 1, input.length);
        List<Detection> detections = new ArrayList<>();
        List<Observation> observations = new ArrayList<>();
        try {
            switch (Kind.values()[Math.floorMod(input[0], Kind.values().length)]) {
                case TABLE ->
                    detections.addAll(Table.read("t", new ByteArrayInputStream(bytes), OPTIONS, warning -> {})
                            .detections());
                case LIGHT_CURVE -> observations.addAll(CurveObservations.of(lightCurves(bytes)));
                case DETECTION -> detections.add(AvroDetections.readEitherForm(bytes, false));
                case OBSERVATION -> observations.add(Observation.read(bytes));
                case MATRIX -> SymmetricMatrix.read(new ByteArrayInputStream(bytes), 2);
                case PROFILE -> profile(bytes);
                case KCOR -> kcor(bytes);
                case CONDITION -> condition(new String(bytes, UTF_8));
                case AVRO_ALERT -> observations.addAll(avro.decode(null, bytes));
                case JSON_ALERT -> observations.addAll(json.decode(null, bytes));
            }
        } catch (TableException | InvalidDetectionException refusal) {
            assertThat(refusal.getMessage()).isNotBlank();
        }
        // Whatever is accepted must be readable again.
        for (Detection detection : detections) {
            assertThat(DetectionJson.read(DetectionJson.write(detection), false).object())
                    .isEqualTo(detection.object());
        }
        for (Observation observation : observations) {
            if (observation.id() != null && !observation.survey().isEmpty()) {
                assertThat(Observation.read(observation.toJson()).id()).isEqualTo(observation.id());
            }
        }
    }

    private static List<io.beamsstream.lightcurve.files.ObjectLightCurve> lightCurves(byte[] bytes)
            throws IOException, TableException {
        return new LightCurveReader(
                        new LightCurveReader.Settings(Map.of(), null, Conventions.USUAL, true),
                        (file, expected) ->
                                PlainTable.read("t", new ByteArrayInputStream(bytes), expected, warning -> {}))
                .read(List.of(Path.of("absent")), null, note -> {}, warning -> {});
    }

    private static void condition(String text) {
        try {
            Condition.parse(text);
        } catch (IllegalArgumentException refusal) {
            assertThat(refusal.getMessage()).contains("is not a condition");
        }
    }

    private static void kcor(byte[] bytes) throws IOException, TableException {
        try {
            KcorFile.read(Path.of("kcor"), Set.of(), new ByteArrayInputStream(bytes));
        } catch (IllegalArgumentException refusal) {
            assertThat(refusal.getMessage()).startsWith("kcor: ");
        }
    }

    private static void profile(byte[] bytes) throws IOException {
        try {
            ProfileFile.load(Files.write(scratch, bytes).toString());
        } catch (IllegalArgumentException refusal) {
            assertThat(refusal.getMessage()).contains(scratch.toString());
        }
    }
}

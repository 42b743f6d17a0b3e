package io.beamsstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Table;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.cli.Cli;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Detections for tests. */
public final class Detections {
    private Detections() {}

    /** From JSON in which single quotes stand for double ones. */
    public static Detection parse(String json) {
        try {
            return DetectionJson.read(json.replace('\'', '"').getBytes(UTF_8), false);
        } catch (InvalidDetectionException e) {
            throw new AssertionError(e);
        }
    }

    public static Detection edit(Detection detection, Consumer<ObjectNode> change) {
        ObjectNode json = (ObjectNode) Json.parse(DetectionJson.write(detection));
        change.accept(json);
        return parse(json.toString());
    }

    /** The rows that {@code beams simulate} prints. */
    public static List<Detection> simulate(String options) {
        return read(Cli.run("simulate " + options).requireSuccess().out().getBytes(UTF_8), Map.of(), List.of());
    }

    public static List<Detection> des() throws IOException {
        return read(
                Files.readAllBytes(SharedData.des()),
                Map.of("pIa", "PROB_SNNV19"),
                List.of("5", "63", "64", "65", "66", "150"));
    }

    /** As JSON Lines. */
    public static Path write(List<Detection> detections, Path file) throws IOException {
        return Files.write(
                file,
                detections.stream()
                        .map(detection -> new String(DetectionJson.write(detection), UTF_8))
                        .toList());
    }

    public static List<Detection> read(byte[] table, Map<String, String> columns, List<String> confirmed) {
        TableOptions options = new TableOptions(columns, confirmed, null, TableOptions.Probability.NEEDED, false, true);
        try {
            return Table.read("table", new ByteArrayInputStream(table), options, warning -> {})
                    .detections();
        } catch (IOException | TableException e) {
            throw new AssertionError(e);
        }
    }
}

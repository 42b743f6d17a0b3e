package io.beamsstream.lightcurve.calibration;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.beamsstream.Internal;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.rows.TableText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** Reads the YAML of {@code docs/light-curves.md}. A key that is not known is refused, since it would leave an error out. */
@Internal
public final class CalibrationFile {
    /** Beyond these, a number is in the wrong unit, and a shift would be far from linear. */
    private static final double MAX_ZERO_POINT_ERROR = 0.5;

    private static final double MAX_WAVELENGTH_ERROR = 300;
    private static final double MAX_AB_OFFSET = 5;

    /** A shift stands for a bias only while that is small beside the hosts' errors. */
    private static final double MAX_PHOTO_Z_BIAS = 0.02;

    private CalibrationFile() {}

    /** A model's folder is found from the file's own. */
    public static Calibration read(Path file) {
        if (!Files.isRegularFile(file)) {
            throw new IllegalArgumentException(file + ": no such file");
        }
        try (InputStream input = Files.newInputStream(file)) {
            // Tabs are no YAML, but are what an editor may leave.
            String text = TableText.read(input, warning -> {}).replace("\t", "  ");
            return parse(
                    YAMLMapper.builder()
                            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                            .build()
                            .readTree(text),
                    file);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(
                    file + ": is not valid YAML: " + UserText.printable(e.getOriginalMessage()), e);
        } catch (IOException | TableException | IllegalArgumentException e) {
            throw new IllegalArgumentException(file + ": " + e.getMessage(), e);
        }
    }

    private static Calibration parse(JsonNode root, Path file) {
        requireKeys(root, "the file", "bands", "correlations", "dustScale", "models", "photoZBias");
        SortedMap<String, Calibration.Band> bands = new TreeMap<>();
        for (Map.Entry<String, JsonNode> entry : entries(root, "bands")) {
            JsonNode band = entry.getValue();
            String where = "the band " + UserText.quote(entry.getKey());
            requireKeys(band, where, "abOffset", "zeroPoint", "wavelength");
            bands.put(
                    entry.getKey(),
                    new Calibration.Band(
                            band.has("abOffset")
                                    ? number(
                                            band.path("abOffset"),
                                            "abOffset of " + where,
                                            -MAX_AB_OFFSET,
                                            MAX_AB_OFFSET,
                                            0)
                                    : null,
                            number(band.path("zeroPoint"), "zeroPoint of " + where, 0, MAX_ZERO_POINT_ERROR, 0),
                            number(band.path("wavelength"), "wavelength of " + where, 0, MAX_WAVELENGTH_ERROR, 0)));
        }
        SortedMap<String, Calibration.Model> models = new TreeMap<>();
        for (Map.Entry<String, JsonNode> entry : entries(root, "models")) {
            JsonNode model = entry.getValue();
            String where = "the model " + UserText.quote(entry.getKey());
            requireKeys(model, where, "folder", "scale");
            require(model.path("folder").isTextual(), where + " needs a folder");
            models.put(
                    entry.getKey(),
                    new Calibration.Model(
                            file.resolveSibling(model.path("folder").asText()),
                            number(model.path("scale"), "scale of " + where, 0, 10, 1)));
        }
        double dustScale = number(root.path("dustScale"), "dustScale", 0, 1, 0);
        double photoZBias = number(root.path("photoZBias"), "photoZBias", 0, MAX_PHOTO_Z_BIAS, 0);
        Set<String> systematics =
                new Calibration(bands, dustScale, photoZBias, models, Correlations.NONE).systematics();
        require(systematics.size() <= Shifts.MAX_SYSTEMATICS, Shifts.tooMany("it makes", systematics.size()));
        systematics.forEach(name -> require(
                Shifts.isName(name), UserText.quote(name) + " cannot name a systematic: use " + Shifts.NAME_RULE));
        return new Calibration(
                bands, dustScale, photoZBias, models, correlations(root.path("correlations"), systematics));
    }

    private static Correlations correlations(JsonNode pairs, Set<String> systematics) {
        String form = "correlations must be a list, with entries such as [zp-des_g, zp-des_r, 0.5]";
        require(pairs.isArray() || pairs.isMissingNode() || pairs.isNull(), form);
        SortedSet<String> involved = new TreeSet<>();
        for (JsonNode pair : pairs) {
            require(pair.isArray() && pair.size() == 3, form);
            for (String name : List.of(pair.get(0).asText(), pair.get(1).asText())) {
                require(
                        systematics.contains(name),
                        "a correlation names " + UserText.quote(name) + ", but the systematics are "
                                + String.join(", ", systematics));
                involved.add(name);
            }
        }
        List<String> names = List.copyOf(involved);
        double[][] matrix = new double[names.size()][names.size()];
        IntStream.range(0, names.size()).forEach(i -> matrix[i][i] = 1);
        for (JsonNode pair : pairs) {
            int i = names.indexOf(pair.get(0).asText());
            int j = names.indexOf(pair.get(1).asText());
            String which = "the correlation of " + names.get(i) + " and " + names.get(j);
            double coefficient = number(pair.get(2), which, -1, 1, 0);
            require(matrix[i][j] == 0 || matrix[i][j] == coefficient, which + " has two values");
            matrix[i][j] = coefficient;
            matrix[j][i] = coefficient;
        }
        return new Correlations(names, matrix);
    }

    private static Set<Map.Entry<String, JsonNode>> entries(JsonNode root, String key) {
        require(!root.hasNonNull(key) || root.path(key).isObject(), key + " must be a map, by name");
        return root.path(key).properties();
    }

    private static void requireKeys(JsonNode node, String where, String... known) {
        String keys = String.join(", ", known);
        require(node.isObject(), where + " must be a map with some of the keys " + keys);
        node.fieldNames()
                .forEachRemaining(key -> require(
                        List.of(known).contains(key),
                        where + " has the unknown key " + UserText.quote(key) + "; the keys are " + keys));
    }

    private static double number(JsonNode node, String what, double least, double greatest, double ifAbsent) {
        require(
                node.isMissingNode() || (node.isNumber() && node.asDouble() >= least && node.asDouble() <= greatest),
                what + " must be a number from " + least + " to " + greatest);
        return node.asDouble(ifAbsent);
    }

    private static void require(boolean condition, String message) {
        if (!condition) {
            throw new IllegalArgumentException(message);
        }
    }
}

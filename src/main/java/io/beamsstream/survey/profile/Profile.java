package io.beamsstream.survey.profile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.survey.Exposures;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.ObservationJson;
import io.beamsstream.survey.avro.Projection;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How one stream's alerts map to observations, as {@code docs/profiles.md} describes it. */
@Internal
public final class Profile {
    private static final List<String> IDS = List.of("id", "sourceId");

    /** Those that have a key of their own. The redshift's are in its block. */
    private static final List<Field> FIELDS =
            Field.OBSERVED.stream().filter(field -> !field.isOfRedshift()).toList();

    private static final List<String> SETTINGS = List.of(
            "survey",
            "framing",
            "schemaName",
            "bands",
            "zp",
            "photometry",
            "redshift",
            "skip",
            "bad",
            "refuse",
            "timeScale",
            "pIaOnlyWhileRising");

    /** In standard deviations. */
    private static final double CLEARLY = 3;

    private record RedshiftMapping(
            Mapping z, Mapping zErr, Mapping zHel, List<Mapping> quantiles, String kind, String frame) {}

    public final Framing framing;
    public final Projection projection = new Projection();

    private final String survey;
    private final String schemaName;
    private final Map<String, Mapping> ids = new LinkedHashMap<>();
    private final Map<Field, Mapping> fields = new EnumMap<>(Field.class);
    private final Conditions skip;
    private final Map<String, Conditions> refusals = new LinkedHashMap<>();
    private final boolean onlyWhileRising;
    private final TimeScale timeScale;
    private final List<PhotometryMapping> photometry;
    private final List<RedshiftMapping> redshifts;

    Profile(JsonNode spec) {
        ProfileFile.requireKnownKeys(
                spec,
                Stream.of(SETTINGS, IDS, FIELDS)
                        .flatMap(List::stream)
                        .map(Object::toString)
                        .toArray(String[]::new));
        if (!spec.has("survey") || !(spec.has("id") || spec.has("sourceId"))) {
            throw new IllegalArgumentException("a profile needs a survey, and an id or a sourceId");
        }
        survey = spec.path("survey").asText();
        schemaName = spec.path("schemaName").asText();
        framing = Framing.named(ProfileFile.choice(spec, "framing", Framing.names()));
        IDS.forEach(name -> ids.put(name, mapping(spec, name, true)));
        FIELDS.forEach(field -> fields.put(field, mapping(spec, field.toString(), !field.takesSentinels())));
        skip = new Conditions(spec.path("skip"));
        skip.project(List.of(), projection);
        for (JsonNode refusal : ProfileFile.items(spec.path("refuse"))) {
            ProfileFile.requireKnownKeys(refusal, "if", "because");
            if (!refusal.has("if") || !refusal.path("because").isTextual()) {
                throw new IllegalArgumentException("each block of refuse needs if and because");
            }
            refusals.put(refusal.path("because").asText(), new Conditions(refusal.path("if")));
        }
        refusals.values().forEach(conditions -> conditions.project(List.of(), projection));
        onlyWhileRising = spec.path("pIaOnlyWhileRising").asBoolean();
        timeScale = TimeScale.of(spec);
        photometry = ProfileFile.items(spec.path("photometry")).stream()
                .map(block -> new PhotometryMapping(block, spec, timeScale, projection))
                .toList();
        redshifts = ProfileFile.items(spec.path("redshift")).stream()
                .map(this::redshift)
                .toList();
    }

    /** The full name of the schema with a Confluent id, where ids are 100 × major + minor version. */
    public String schemaName(int id) {
        return schemaName.replace("{major}", Integer.toString(id / 100)).replace("{minor}", Integer.toString(id % 100));
    }

    /** One whose id is null is of no object. One that has no id field at all is of another stream, and is not skipped. */
    public boolean skips(JsonNode alert) throws InvalidDetectionException {
        Mapping id = ids.get("id");
        return (id != null && id.isMentionedIn(alert) && id.text(alert) == null) || skip.holdFor(alert);
    }

    public Observation observe(JsonNode alert) throws InvalidDetectionException {
        for (Map.Entry<String, Conditions> refusal : refusals.entrySet()) {
            if (refusal.getValue().holdFor(alert)) {
                throw new InvalidDetectionException(InvalidDetectionException.Reason.OUT_OF_RANGE, refusal.getKey());
            }
        }
        ObjectNode values = JsonNodeFactory.instance.objectNode().put("survey", survey);
        for (Map.Entry<String, Mapping> id : ids.entrySet()) {
            values.put(id.getKey(), id.getValue().text(alert));
        }
        for (Map.Entry<Field, Mapping> source : fields.entrySet()) {
            Field field = source.getKey();
            Mapping mapping = source.getValue();
            if (field.isNumeric()) {
                values.put(
                        field.toString(),
                        field == Field.MJD ? timeScale.inTai(mapping.date(alert)) : mapping.number(alert));
            } else {
                values.put(field.toString(), mapping.text(alert));
            }
        }
        addRedshift(alert, values);
        List<Observation.Flux> epochs = new ArrayList<>();
        List<Observation.BadEpoch> bad = new ArrayList<>();
        for (PhotometryMapping block : photometry) {
            block.collect(alert, epochs, bad);
        }
        Set<Exposures.Key> unfit = bad.stream()
                .map(epoch -> Exposures.Key.of(epoch.band(), epoch.mjd()))
                .collect(Collectors.toSet());
        epochs.removeIf(epoch -> unfit.contains(Exposures.Key.of(epoch.band(), epoch.mjd())));
        if (onlyWhileRising && hasFaded(epochs)) {
            values.remove(Field.P_IA.toString());
        }
        if (!values.hasNonNull(Field.P_IA.toString())) {
            values.remove(Field.CLASSIFIER.toString());
        }
        return ObservationJson.check(values, epochs, bad);
    }

    /** Whether the latest epoch of any band is clearly fainter than an earlier one. */
    private static boolean hasFaded(List<Observation.Flux> epochs) {
        return epochs.stream().collect(Collectors.groupingBy(Observation.Flux::band)).values().stream()
                .anyMatch(band -> {
                    Observation.Flux latest = Collections.max(band, Comparator.comparingDouble(Observation.Flux::mjd));
                    return band.stream().anyMatch(earlier -> {
                        double scale = Math.pow(10, 0.4 * (latest.zp() - earlier.zp()));
                        return scale * earlier.flux() - latest.flux()
                                > CLEARLY * Math.hypot(scale * earlier.fluxErr(), latest.fluxErr());
                    });
                });
    }

    /** The first that is positive: photometric ones are sometimes not. */
    private void addRedshift(JsonNode alert, ObjectNode values) throws InvalidDetectionException {
        for (RedshiftMapping redshift : redshifts) {
            Double z = redshift.z.number(alert);
            if (z != null && z > 0) {
                values.put("z", z)
                        .put("zErr", redshift.zErr.number(alert))
                        .put("zHel", redshift.zHel.number(alert))
                        .put("zKind", redshift.kind)
                        .put("zFrame", redshift.frame);
                addQuantiles(redshift.quantiles, alert, values);
                return;
            }
        }
    }

    /** A host with some of them missing has only its error. */
    private static void addQuantiles(List<Mapping> mappings, JsonNode alert, ObjectNode values)
            throws InvalidDetectionException {
        ArrayNode quantiles = values.arrayNode();
        for (Mapping mapping : mappings) {
            Double quantile = mapping.number(alert);
            if (quantile == null) {
                return;
            }
            quantiles.add(quantile);
        }
        values.set(ObservationJson.QUANTILES, quantiles);
    }

    private RedshiftMapping redshift(JsonNode spec) {
        ProfileFile.requireKnownKeys(spec, "z", "zErr", "zHel", "quantiles", "kind", "frame");
        if (spec.has("quantiles") && !spec.path("kind").asText().equals(Observation.PHOTOMETRIC)) {
            throw new IllegalArgumentException("only a photometric redshift has quantiles");
        }
        if (!spec.has("z")) {
            throw new IllegalArgumentException("a redshift needs z");
        }
        return new RedshiftMapping(
                mapping(spec, "z", true),
                mapping(spec, "zErr", true),
                mapping(spec, "zHel", true),
                ProfileFile.items(spec.path("quantiles")).stream()
                        .map(item -> mapping(item, true))
                        .toList(),
                ProfileFile.choice(spec, "kind", Field.Z_KIND.choices()),
                ProfileFile.choice(spec, "frame", Field.Z_FRAME.choices()));
    }

    private Mapping mapping(JsonNode spec, String name, boolean hasSentinels) {
        return mapping(spec.path(name), hasSentinels);
    }

    private Mapping mapping(JsonNode spec, boolean hasSentinels) {
        Mapping mapping = new Mapping(spec, hasSentinels);
        mapping.project(List.of(), projection);
        return mapping;
    }
}

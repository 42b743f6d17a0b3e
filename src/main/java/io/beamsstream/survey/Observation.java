package io.beamsstream.survey;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.field.Field;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Whatever one alert or table row says of one object, as {@code schemas/observation.schema.json} describes it.
 *
 * @param sourceId one measurement's id, through which an observation that has no {@code id} finds its object
 * @param time when the alert was sent, in ms since 1970
 * @param values a Double or a String for each field of the table that it states
 * @param badEpochs exposures that must not be fitted, whoever measures them
 * @param zQuantiles of a photometric redshift, evenly spaced from 0 to 100%
 */
public record Observation(
        @Nullable String id,
        String survey,
        @Nullable String sourceId,
        @Nullable Long time,
        @Internal Map<Field, Object> values,
        List<Flux> photometry,
        @Internal List<BadEpoch> badEpochs,
        @Internal List<Double> zQuantiles) {

    @Internal
    public static final String SPECTROSCOPIC = "spectroscopic";

    @Internal
    public static final String PHOTOMETRIC = "photometric";

    @Internal
    public static final String HELIOCENTRIC = "heliocentric";

    @Internal
    public static final String CMB = "cmb";

    /** One epoch. Forced photometry is measured at the object's own position, and so is preferred. */
    public record Flux(
            double mjd,
            String band,
            double flux,
            double fluxErr,
            double zp,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean forced) {}

    @Internal
    public record BadEpoch(double mjd, String band) {}

    @Internal
    public Observation {}

    /** @deprecated It cannot take the later fields. Use {@link #read}. */
    @Deprecated
    public Observation(
            @Nullable String id,
            String survey,
            @Nullable String sourceId,
            @Nullable Double mjd,
            @Nullable Long time,
            @Nullable Double ra,
            @Nullable Double dec,
            @Nullable Double z,
            @Nullable Double zErr,
            @Nullable Double zHel,
            @Nullable String zKind,
            @Nullable String zFrame,
            @Nullable Double mwebv,
            @Nullable Double hostLogMass,
            @Nullable Double pIa,
            @Nullable String confirmed,
            @Nullable Double mu,
            @Nullable Double muErr,
            List<Flux> photometry,
            @Nullable String subsurvey) {
        this(
                id,
                survey,
                sourceId,
                time,
                named(
                        "mjd ra dec z zErr zHel zKind zFrame mwebv hostLogMass pIa confirmed mu muErr subsurvey",
                        mjd,
                        ra,
                        dec,
                        z,
                        zErr,
                        zHel,
                        zKind,
                        zFrame,
                        mwebv,
                        hostLogMass,
                        pIa,
                        confirmed,
                        mu,
                        muErr,
                        subsurvey),
                photometry,
                List.of(),
                List.of());
    }

    /** @deprecated As the constructor with a subsurvey is. */
    @Deprecated
    public Observation(
            @Nullable String id,
            String survey,
            @Nullable String sourceId,
            @Nullable Double mjd,
            @Nullable Long time,
            @Nullable Double ra,
            @Nullable Double dec,
            @Nullable Double z,
            @Nullable Double zErr,
            @Nullable Double zHel,
            @Nullable String zKind,
            @Nullable String zFrame,
            @Nullable Double mwebv,
            @Nullable Double hostLogMass,
            @Nullable Double pIa,
            @Nullable String confirmed,
            @Nullable Double mu,
            @Nullable Double muErr,
            List<Flux> photometry) {
        this(
                id,
                survey,
                sourceId,
                mjd,
                time,
                ra,
                dec,
                z,
                zErr,
                zHel,
                zKind,
                zFrame,
                mwebv,
                hostLogMass,
                pIa,
                confirmed,
                mu,
                muErr,
                photometry,
                null);
    }

    /** Reads and checks a message of the observations topic. */
    public static Observation read(byte[] message) throws InvalidDetectionException {
        return ObservationJson.read(message);
    }

    @Internal
    public static Observation of(JsonNode values, List<Flux> photometry) throws InvalidDetectionException {
        return ObservationJson.check(values, photometry, List.of());
    }

    /** For what this release has itself checked and written. */
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static Observation ofChecked(JsonNode message) throws InvalidDetectionException {
        return ObservationJson.ofChecked(message);
    }

    @JsonValue
    Map<String, Object> asMessage() {
        return ObservationJson.fieldsOf(this);
    }

    @Internal
    public @Nullable Double number(Field field) {
        return (Double) values.get(field);
    }

    @Internal
    public @Nullable String text(Field field) {
        return (String) values.get(field);
    }

    /** Of the data that the statement was made from. */
    public @Nullable Double mjd() {
        return number(Field.MJD);
    }

    public @Nullable Double ra() {
        return number(Field.RA);
    }

    public @Nullable Double dec() {
        return number(Field.DEC);
    }

    public @Nullable Double z() {
        return number(Field.Z);
    }

    public @Nullable Double zErr() {
        return number(Field.Z_ERR);
    }

    public @Nullable Double zHel() {
        return number(Field.Z_HEL);
    }

    public @Nullable String zKind() {
        return text(Field.Z_KIND);
    }

    public @Nullable String zFrame() {
        return text(Field.Z_FRAME);
    }

    public @Nullable Double mwebv() {
        return number(Field.MWEBV);
    }

    public @Nullable Double hostLogMass() {
        return number(Field.HOST_LOG_MASS);
    }

    public @Nullable Double pIa() {
        return number(Field.P_IA);
    }

    public @Nullable String confirmed() {
        return text(Field.CONFIRMED);
    }

    public @Nullable Double mu() {
        return number(Field.MU);
    }

    public @Nullable Double muErr() {
        return number(Field.MU_ERR);
    }

    public @Nullable String subsurvey() {
        return text(Field.SUBSURVEY);
    }

    public byte[] toJson() {
        return ObservationJson.write(this);
    }

    /** The object's Kafka key. Null if the observation does not name its object. */
    public @Nullable String objectKey() {
        return id == null ? null : new ObjectId(survey, id).key();
    }

    public @Nullable String sourceKey() {
        return sourceId == null ? null : new ObjectId(survey, sourceId).key();
    }

    /** Whether it is to find its object by position. An alert with photometry and no id is more likely read by the wrong profile. */
    @Internal
    public boolean isByPosition() {
        return id == null && sourceId == null && ra() != null && dec() != null && photometry.isEmpty();
    }

    @Internal
    public Observation without(Field... fields) {
        Map<Field, Object> rest = new HashMap<>(values);
        rest.keySet().removeAll(List.of(fields));
        return new Observation(id, survey, sourceId, time, rest, photometry, badEpochs, zQuantiles);
    }

    /** Fails if the observation can never be joined to an object. */
    public String requireKey() throws InvalidDetectionException {
        String key = id != null ? objectKey() : sourceKey();
        if (key == null) {
            throw new InvalidDetectionException(
                    InvalidDetectionException.Reason.MISSING_FIELD,
                    "there is no id; is the profile the right one for this stream?");
        }
        return key;
    }

    /**
     * The same, with the time of the message that it came in, so that a backlog is not mistaken for news.
     *
     * @param timestamp in ms since 1970; negative, or beyond any date, if unknown
     */
    public Observation datedBy(long timestamp) {
        return timestamp < 0 || timestamp > ObservationJson.LATEST_TIME || time != null
                ? this
                : new Observation(id, survey, sourceId, timestamp, values, photometry, badEpochs, zQuantiles);
    }

    /** An observation that names its object need take only the link between the two to its source. */
    Observation asLinkIfNamed() {
        Double mjd = mjd();
        return id == null
                ? this
                : new Observation(
                        id,
                        survey,
                        sourceId,
                        time,
                        mjd == null ? Map.of() : Map.of(Field.MJD, mjd),
                        List.of(),
                        List.of(),
                        List.of());
    }

    /** The same statement about a named object, dated by the measurement that it was made from if it has no date itself. */
    @Internal
    public Observation about(String objectId, @Nullable Double sourceMjd) {
        Map<Field, Object> dated = new HashMap<>(values);
        dated.computeIfAbsent(Field.MJD, absent -> sourceMjd);
        return new Observation(objectId, survey, null, time, dated, photometry, badEpochs, zQuantiles);
    }

    private static Map<Field, Object> named(String names, @Nullable Object... given) {
        List<String> order = List.of(names.split(" "));
        Map<Field, Object> values = new EnumMap<>(Field.class);
        Field.OBSERVED.stream()
                .filter(field -> order.contains(field.toString()))
                .forEach(field -> values.compute(field, (same, absent) -> given[order.indexOf(field.toString())]));
        return values;
    }
}

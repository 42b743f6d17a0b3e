package io.beamsstream.survey;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.ObjectId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whatever one alert or table row says of one object, as {@code schemas/observation.schema.json} describes it.
 *
 * @param sourceId one measurement's id, through which an observation that has no {@code id} finds its object
 * @param mjd of the data that the statement was made from
 * @param time when the alert was sent, in ms since 1970
 * @param badEpochs exposures that must not be fitted, whoever measures them
 * @param zQuantiles of a photometric redshift, evenly spaced from 0 to 100%
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Observation(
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

        @JsonInclude(JsonInclude.Include.NON_EMPTY) @JsonSetter(nulls = Nulls.AS_EMPTY)
        List<Flux> photometry,

        @Nullable String subsurvey,

        @Internal @JsonInclude(JsonInclude.Include.NON_EMPTY) @JsonSetter(nulls = Nulls.AS_EMPTY)
        List<BadEpoch> badEpochs,

        @Internal
        @JsonInclude(JsonInclude.Include.NON_EMPTY)
        @JsonSetter(nulls = Nulls.AS_EMPTY)
        @JsonProperty("zQuantiles")
        List<Double> zQuantiles) {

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

    /** With no bad epochs or quantiles. */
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
                subsurvey,
                List.of(),
                List.of());
    }

    /** With no subsurvey either. */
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
                : new Observation(
                        id,
                        survey,
                        sourceId,
                        mjd,
                        timestamp,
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
                        subsurvey,
                        badEpochs,
                        zQuantiles);
    }

    /** An observation that names its object need take only the link between the two to its source. */
    Observation asLinkIfNamed() {
        return id == null
                ? this
                : new Observation(
                        id, survey, sourceId, mjd, time, null, null, null, null, null, null, null, null, null, null,
                        null, null, null, List.of());
    }

    /** The same statement about a named object, dated by the measurement that it was made from if it has no date itself. */
    @Internal
    public Observation about(String objectId, @Nullable Double sourceMjd) {
        return new Observation(
                objectId,
                survey,
                null,
                mjd != null ? mjd : sourceMjd,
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
                subsurvey,
                badEpochs,
                zQuantiles);
    }
}

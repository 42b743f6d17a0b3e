package io.beamsstream.survey.assemble;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.codec.ShiftsJson;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.survey.processing.StoredBytes;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of one object between its observations, as {@code docs/state-format.md} describes it.
 *
 * @param lacks the bits of each {@link Lack} that it is waiting for
 * @param sent the last detection sent for it, as JSON; null if none was. If it cannot be read, the catalogue may hold anything
 * @param lastSeen when its latest observation came, in ms by the clock
 * @param refitDue whether a timer is set to assess it
 */
record StoredObject(
        int lacks, MergedObservations observed, @Nullable String sent, long lastSeen, boolean refitDue) {
    static final StoredObject NEW = new StoredObject(0, MergedObservations.EMPTY, null, 0, false);

    /** The stored names are fixed by the format. */
    private record Body(StoredDossier dossier, @Nullable String sent, long lastSeen, boolean refitDue) {}

    static StoredObject decode(byte[] bytes) throws InvalidDetectionException {
        int lacks = StoredBytes.flagsOf(bytes);
        return StoredBytes.decode(
                bytes,
                Body.class,
                body -> new StoredObject(lacks, body.dossier.open(), body.sent, body.lastSeen, body.refitDue));
    }

    byte[] encode() {
        return StoredBytes.encode(lacks, new Body(StoredDossier.of(observed), sent, lastSeen, refitDue), version());
    }

    byte[] encodeWithinLimit() throws InvalidDetectionException {
        byte[] bytes = encode();
        if (bytes.length > StoredBytes.MAX_BYTES) {
            throw new InvalidDetectionException(
                    InvalidDetectionException.Reason.TOO_LARGE,
                    "its object would take %d bytes to store; the limit is %d"
                            .formatted(bytes.length, StoredBytes.MAX_BYTES));
        }
        return bytes;
    }

    private int version() {
        if (observed.namesClassifiers()) {
            return 3;
        }
        return observed.has(Field.SUBSURVEY)
                        || !observed.redshiftQuantiles().isEmpty()
                        || sentBothDistances()
                        || sentObject(ShiftsJson.FIELD)
                        || sentObject(Field.REDSHIFT_FIT.toString())
                ? 2
                : 1;
    }

    /** Null too if it cannot be read. */
    @Nullable
    Detection lastSent() {
        try {
            return sent == null ? null : DetectionJson.read(sent.getBytes(StandardCharsets.UTF_8), false);
        } catch (InvalidDetectionException unreadable) {
            return null;
        }
    }

    /** It spares a parse. Within a text, a quote is escaped, so this can only be the field. */
    private boolean sentObject(String field) {
        return sent != null && sent.contains(",\"" + field + "\":{");
    }

    private boolean sentBothDistances() {
        Detection last = observed.fact(MergedObservations.DISTANCE) == null ? null : lastSent();
        Measurement measurement = last == null ? null : last.measurement();
        return measurement != null && measurement.salt() != null && !Double.isNaN(measurement.mu());
    }

    /** Whether the catalogue may hold the object now. */
    boolean isPublished() {
        Detection last = lastSent();
        return last == null ? sent != null : last.measurement() != null;
    }
}

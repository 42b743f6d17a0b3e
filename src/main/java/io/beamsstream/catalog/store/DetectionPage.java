package io.beamsstream.catalog.store;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.field.Field;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A run of the catalogue's slots as columns, in a fraction of the memory that its detections would take as objects. */
@Internal
@SuppressWarnings("EnumOrdinal") // An index into an array that is never stored.
public final class DetectionPage {
    public static final int SLOTS = 1024;

    private final UniformColumn<String> surveys = new UniformColumn<>(SLOTS);
    private final TextColumn ids = new TextColumn(SLOTS);

    /** Made only when an object has one. */
    private long @Nullable [] revisions;

    /** Null for a retraction. */
    private final UniformColumn<Confirmation> confirmations = new UniformColumn<>(SLOTS);

    /** One for each field. */
    private final NumberColumn[] numbers =
            Stream.of(Field.values()).map(field -> new NumberColumn()).toArray(NumberColumn[]::new);

    private final UniformColumn<String> subsurveys = new UniformColumn<>(SLOTS);
    /** Null for none. */
    private final UniformColumn<Shifts> shifts = new UniformColumn<>(SLOTS);

    private final UniformColumn<RedshiftFit> redshiftFits = new UniformColumn<>(SLOTS);
    private final ExtraColumns extras;

    public DetectionPage(ExtraMemory memory) {
        extras = new ExtraColumns(memory);
    }

    public ObjectId object(int row) {
        return new ObjectId(Objects.requireNonNull(surveys.get(row)), ids.get(row));
    }

    public Detection get(int row) {
        Confirmation confirmed = confirmations.get(row);

        return new Detection(
                object(row),
                revisions == null ? Detection.NO_REVISION : revisions[row],
                confirmed == null
                        ? null
                        : Measurement.of(
                                field -> numbers[field.ordinal()].get(row),
                                confirmed,
                                extras.get(row),
                                Objects.requireNonNull(subsurveys.get(row)),
                                Objects.requireNonNullElse(shifts.get(row), Shifts.NONE),
                                redshiftFits.get(row)));
    }

    /**
     * Rows are filled in order, and each keeps the identity that it was first given.
     *
     * @return whether all its extra fields are held
     */
    public boolean set(int row, Detection detection) {
        if (row == ids.size()) {
            setShared(surveys, row, detection.object().survey());
            ids.add(detection.object().id());
        } else {
            extras.clear(row);
        }
        setRevision(row, detection.revision());
        Measurement it = detection.measurement();
        confirmations.set(row, it == null ? null : it.confirmed());
        shifts.set(row, detection.shifts().isEmpty() ? null : detection.shifts());
        redshiftFits.set(row, it == null ? null : it.redshiftFit());
        if (it != null) {
            setShared(subsurveys, row, it.subsurvey());
            for (Field field : Field.NUMBERS) {
                numbers[field.ordinal()].set(row, it.get(field));
            }
        }
        return it == null || extras.set(row, it.extras());
    }

    /** One copy of a name serves every row. It is nearly always the neighbour's, which is quicker to find. */
    private static void setShared(UniformColumn<String> column, int row, String name) {
        String neighbours = row == 0 ? null : column.get(row - 1);
        column.set(row, name.equals(neighbours) ? neighbours : name.intern());
    }

    private void setRevision(int row, long revision) {
        if (revisions == null && revision != Detection.NO_REVISION) {
            revisions = new long[SLOTS];
            Arrays.fill(revisions, Detection.NO_REVISION);
        }
        if (revisions != null) {
            revisions[row] = revision;
        }
    }
}

package io.beamsstream.catalog.store;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Shifts;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A run of the catalogue's slots as columns, in a fraction of the memory that its detections would take as objects. */
@Internal
public final class DetectionPage {
    public static final int SLOTS = 1024;

    /** A measurement's own, then its SALT fit's. */
    private static final int NUMBERS = 18;

    private static final int FIRST_OF_SALT = 9;
    private static final SaltFit NO_FIT = new SaltFit(
            Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    private final UniformColumn<String> surveys = new UniformColumn<>(SLOTS);
    private final TextColumn ids = new TextColumn(SLOTS);

    /** Made only when an object has one. */
    private long @Nullable [] revisions;

    /** Null for a retraction. */
    private final UniformColumn<Confirmation> confirmations = new UniformColumn<>(SLOTS);

    /** A column is made only when an object has a value for it. */
    private final double[] @Nullable [] numbers = new double[NUMBERS][];

    private final UniformColumn<String> subsurveys = new UniformColumn<>(SLOTS);
    /** Null for none. */
    private final UniformColumn<Shifts> shifts = new UniformColumn<>(SLOTS);

    private final UniformColumn<RedshiftFit> redshiftFits = new UniformColumn<>(SLOTS);
    private final long[] extraDigests = new long[SLOTS];

    /** Null where the digest is all that is kept. */
    private final UniformColumn<Extras> extras = new UniformColumn<>(SLOTS);

    public ObjectId object(int row) {
        return new ObjectId(Objects.requireNonNull(surveys.get(row)), ids.get(row));
    }

    public Detection get(int row) {
        Confirmation confirmed = confirmations.get(row);
        Extras kept = extras.get(row);
        return new Detection(
                object(row),
                revisions == null ? Detection.NO_REVISION : revisions[row],
                confirmed == null
                        ? null
                        : new Measurement(
                                number(0, row),
                                number(1, row),
                                number(2, row),
                                number(3, row),
                                number(4, row),
                                number(5, row),
                                fit(row),
                                number(6, row),
                                number(7, row),
                                confirmed,
                                number(8, row),
                                kept != null ? kept : Extras.ofDigest(extraDigests[row]),
                                Objects.requireNonNull(subsurveys.get(row)),
                                Objects.requireNonNullElse(shifts.get(row), Shifts.NONE),
                                redshiftFits.get(row)));
    }

    /** Rows are filled in order, and each keeps the identity that it was first given. */
    public void set(int row, Detection detection) {
        if (row == ids.size()) {
            setShared(surveys, row, detection.object().survey());
            ids.add(detection.object().id());
        }
        setRevision(row, detection.revision());
        Measurement it = detection.measurement();
        confirmations.set(row, it == null ? null : it.confirmed());
        extras.set(row, it == null || it.extras().isEmpty() ? null : it.extras());
        shifts.set(row, detection.shifts().isEmpty() ? null : detection.shifts());
        redshiftFits.set(row, it == null ? null : it.redshiftFit());
        if (it != null) {
            extraDigests[row] = it.extras().digest();
            setShared(subsurveys, row, it.subsurvey());
            SaltFit fit = Objects.requireNonNullElse(it.salt(), NO_FIT);
            double[] values = {
                it.mjd(), it.z(), it.zErr(), it.zHel(), it.mu(), it.muErr(), it.muBias(), it.pIa(), it.hostLogMass(),
                fit.x0(), fit.x0Err(), fit.x1(), fit.x1Err(), fit.c(), fit.cErr(), fit.covX1C(), fit.covX1X0(),
                        fit.covCX0()
            };
            for (int column = 0; column < NUMBERS; column++) {
                setNumber(column, row, values[column]);
            }
        }
    }

    /** One copy of a name serves every row. It is nearly always the neighbour's, which is quicker to find. */
    private static void setShared(UniformColumn<String> column, int row, String name) {
        String neighbours = row == 0 ? null : column.get(row - 1);
        column.set(row, name.equals(neighbours) ? neighbours : name.intern());
    }

    private @Nullable SaltFit fit(int row) {
        return Double.isNaN(number(FIRST_OF_SALT, row))
                ? null
                : new SaltFit(
                        number(9, row),
                        number(10, row),
                        number(11, row),
                        number(12, row),
                        number(13, row),
                        number(14, row),
                        number(15, row),
                        number(16, row),
                        number(17, row));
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

    private double number(int column, int row) {
        double[] values = numbers[column];
        return values == null ? Double.NaN : values[row];
    }

    private void setNumber(int column, int row, double value) {
        double[] values = numbers[column];
        if (values == null && !Double.isNaN(value)) {
            values = new double[SLOTS];
            Arrays.fill(values, Double.NaN);
            numbers[column] = values;
        }
        if (values != null) {
            values[row] = value;
        }
    }
}

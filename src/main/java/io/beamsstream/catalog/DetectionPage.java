package io.beamsstream.catalog;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A run of the catalogue's slots as columns, in a third of the memory that its detections would take as objects. */
final class DetectionPage {
    static final int SLOTS = 1024;

    private static final int NUMBERS = 9;

    private final String[] surveys = new String[SLOTS];
    private final TextColumn ids = new TextColumn(SLOTS);
    private final long[] revisions = new long[SLOTS];

    /** Null for a retraction. */
    private final @Nullable Confirmation[] confirmations = new Confirmation[SLOTS];

    /** A column is made only when an object has a value for it. */
    private final double[] @Nullable [] numbers = new double[NUMBERS][];

    private final @Nullable SaltFit[] fits = new SaltFit[SLOTS];
    private final long[] extraDigests = new long[SLOTS];

    /** Null where the digest is all that is kept. */
    private final @Nullable Extras[] extras = new Extras[SLOTS];

    ObjectId object(int row) {
        return new ObjectId(surveys[row], ids.get(row));
    }

    Detection get(int row) {
        Confirmation confirmed = confirmations[row];
        Extras kept = extras[row];
        return new Detection(
                object(row),
                revisions[row],
                confirmed == null
                        ? null
                        : new Measurement(
                                number(0, row),
                                number(1, row),
                                number(2, row),
                                number(3, row),
                                number(4, row),
                                number(5, row),
                                fits[row],
                                number(6, row),
                                number(7, row),
                                confirmed,
                                number(8, row),
                                kept != null ? kept : Extras.ofDigest(extraDigests[row])));
    }

    /** Rows are filled in order, and each keeps the identity that it was first given. */
    void set(int row, Detection detection) {
        if (row == ids.size()) {
            // Nearly always the same as its neighbour's, and then one copy serves both.
            String survey = detection.object().survey();
            surveys[row] = row > 0 && survey.equals(surveys[row - 1]) ? surveys[row - 1] : survey.intern();
            ids.add(detection.object().id());
        }
        revisions[row] = detection.revision();
        Measurement it = detection.measurement();
        confirmations[row] = it == null ? null : it.confirmed();
        fits[row] = it == null ? null : it.salt();
        extras[row] = it == null || it.extras().isEmpty() ? null : it.extras();
        if (it != null) {
            extraDigests[row] = it.extras().digest();
            double[] values = {
                it.mjd(), it.z(), it.zErr(), it.zHel(), it.mu(), it.muErr(), it.muBias(), it.pIa(), it.hostLogMass()
            };
            for (int column = 0; column < NUMBERS; column++) {
                setNumber(column, row, values[column]);
            }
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

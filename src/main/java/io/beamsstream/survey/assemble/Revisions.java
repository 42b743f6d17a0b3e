package io.beamsstream.survey.assemble;

import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.field.Field;
import java.util.Map;

/** Decides whether a new measurement is worth a revision. */
final class Revisions {
    /** A change in a fitted value below this share of its error is not worth a revision, nor is one in the error itself. */
    private static final double MATERIAL = 0.02;

    /** Three km/s, a hundredth of a peculiar velocity. */
    private static final double MATERIAL_REDSHIFT = 1e-5;

    /** Half a millimagnitude. A fit that has not moved changes its shifts by this much only under a new calibration. */
    private static final double MATERIAL_SHIFT = 5e-4;

    /** Relative to the value. */
    private static final double ROUNDING = 1e-6;

    private Revisions() {}

    static boolean differMaterially(Measurement a, Measurement b) {
        SaltFit one = a.salt();
        SaltFit other = b.salt();
        boolean fitMoved = (one == null || other == null)
                ? (one == null) != (other == null)
                : moved(one.x0(), one.x0Err(), other.x0(), other.x0Err())
                        || moved(one.x1(), one.x1Err(), other.x1(), other.x1Err())
                        || moved(one.c(), one.cErr(), other.c(), other.cErr());
        return fitMoved
                || moved(a.shifts(), b.shifts())
                || moved(a.extras().asMap(), b.extras().asMap())
                || MeasurementMaker.PASSED_ON.stream().anyMatch(field -> moved(field, a.get(field), b.get(field)))
                || !a.subsurvey().equals(b.subsurvey())
                || redshiftMoved(a, b)
                || a.confirmed() != b.confirmed();
    }

    private static boolean redshiftMoved(Measurement a, Measurement b) {
        RedshiftFit one = a.redshiftFit();
        RedshiftFit other = b.redshiftFit();
        if ((one == null) != (other == null) || Math.abs(a.statedZ() - b.statedZ()) > MATERIAL_REDSHIFT) {
            return true;
        }
        return (one == null || other == null)
                ? Double.compare(a.zErr(), b.zErr()) != 0
                : moved(a.z(), a.zErr(), b.z(), b.zErr()) || moved(one.mean(), one.sd(), other.mean(), other.sd());
    }

    private static boolean moved(Field field, double value, double newValue) {
        return Double.isNaN(value) != Double.isNaN(newValue) || Math.abs(newValue - value) > field.material();
    }

    private static boolean moved(double value, double error, double newValue, double newError) {
        return Math.abs(newValue - value) > MATERIAL * error || Math.abs(newError - error) > MATERIAL * error;
    }

    private static boolean moved(Shifts before, Shifts after) {
        Map<Shifts.Key, Double> changes = before.asMap();
        after.asMap().forEach((key, shift) -> changes.merge(key, -shift, Double::sum));
        return !before.systematics().equals(after.systematics())
                || changes.values().stream().anyMatch(change -> Math.abs(change) > MATERIAL_SHIFT);
    }

    /** Any analysis may cut on an extra field at any value, now or later, so only a change by rounding is passed over. */
    private static boolean moved(Map<String, Object> before, Map<String, Object> after) {
        return !before.keySet().equals(after.keySet())
                || before.entrySet().stream()
                        .anyMatch(field -> (field.getValue() instanceof Double one
                                        && after.get(field.getKey()) instanceof Double other)
                                ? Math.abs(other - one) > ROUNDING * Math.abs(one)
                                : !field.getValue().equals(after.get(field.getKey())));
    }
}

package io.beamsstream.catalog.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.SaltFit;
import io.beamsstream.catalog.Shifts;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Detections as the catalogue holds them, in a form that reads many times faster than JSON, because nothing is parsed or
 * checked. Snapshots store it, so a change here needs a new version of theirs.
 */
@Internal
public final class DetectionBytes {
    private static final int RETRACTED = 0;
    private static final int UNCONFIRMED = 1;
    private static final int IA = 2;
    private static final int NON_IA = 3;

    /** A measurement's own, then its SALT fit's. */
    private static final int NUMBERS = 18;

    private static final int FIRST_OF_SALT = 9;

    /** Among the bits that say which numbers follow. Snapshots of version 1 have none of these three. */
    private static final int HAS_SUBSURVEY = 1 << NUMBERS;

    private static final int HAS_SHIFTS = HAS_SUBSURVEY << 1;
    private static final int HAS_REDSHIFT_FIT = HAS_SHIFTS << 1;

    private DetectionBytes() {}

    public static void write(Detection detection, ByteBuffer into) {
        writeText(detection.object().survey(), into);
        writeText(detection.object().id(), into);
        into.putLong(detection.revision());
        Measurement it = detection.measurement();
        if (it == null) {
            into.put((byte) RETRACTED);
            return;
        }
        into.put((byte)
                switch (it.confirmed()) {
                    case UNCONFIRMED -> UNCONFIRMED;
                    case IA -> IA;
                    case NON_IA -> NON_IA;
                });
        int maskAt = into.position();
        into.putInt(0);
        int given = writeGiven(
                into,
                it.mjd(),
                it.z(),
                it.zErr(),
                it.zHel(),
                it.mu(),
                it.muErr(),
                it.muBias(),
                it.pIa(),
                it.hostLogMass());
        SaltFit fit = it.salt();
        if (fit != null) {
            given |= writeGiven(
                            into,
                            fit.x0(),
                            fit.x0Err(),
                            fit.x1(),
                            fit.x1Err(),
                            fit.c(),
                            fit.cErr(),
                            fit.covX1C(),
                            fit.covX1X0(),
                            fit.covCX0())
                    << FIRST_OF_SALT;
        }
        if (!it.subsurvey().isEmpty()) {
            given |= HAS_SUBSURVEY;
            writeText(it.subsurvey(), into);
        }
        if (!it.shifts().isEmpty()) {
            given |= HAS_SHIFTS;
            writeShifts(it.shifts(), into);
        }
        if (it.redshiftFit() != null) {
            given |= HAS_REDSHIFT_FIT;
            float[] numbers = it.redshiftFit().numbers();
            into.putShort((short) numbers.length);
            for (float number : numbers) {
                into.putFloat(number);
            }
        }
        into.putInt(maskAt, given);
        into.putLong(it.extras().digest()).putShort((short) it.extras().size());
        it.extras().forEach((name, value) -> writeText(name, into).putDouble(value));
    }

    /** The buffer must be backed by an array. */
    public static Detection read(ByteBuffer from) {
        return new Detection(new ObjectId(readText(from), readText(from)), from.getLong(), readMeasurement(from));
    }

    private static @Nullable Measurement readMeasurement(ByteBuffer from) {
        int kind = from.get();
        if (kind == RETRACTED) {
            return null;
        }
        int given = from.getInt();
        double[] v = new double[NUMBERS];
        for (int i = 0; i < NUMBERS; i++) {
            v[i] = (given >> i & 1) == 0 ? Double.NaN : from.getDouble();
        }
        String subsurvey = (given & HAS_SUBSURVEY) == 0 ? "" : readText(from);
        Shifts shifts = (given & HAS_SHIFTS) == 0 ? Shifts.NONE : readShifts(from);
        RedshiftFit redshiftFit = (given & HAS_REDSHIFT_FIT) == 0 ? null : readRedshiftFit(from);
        SaltFit fit = (given & (HAS_SUBSURVEY - 1)) >> FIRST_OF_SALT == 0
                ? null
                : new SaltFit(v[9], v[10], v[11], v[12], v[13], v[14], v[15], v[16], v[17]);
        Confirmation confirmed = switch (kind) {
            case IA -> Confirmation.IA;
            case NON_IA -> Confirmation.NON_IA;
            default -> Confirmation.UNCONFIRMED;
        };
        return new Measurement(
                v[0],
                v[1],
                v[2],
                v[3],
                v[4],
                v[5],
                fit,
                v[6],
                v[7],
                confirmed,
                v[8],
                readExtras(from),
                subsurvey,
                shifts,
                redshiftFit);
    }

    private static RedshiftFit readRedshiftFit(ByteBuffer from) {
        float[] numbers = new float[from.getShort()];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = from.getFloat();
        }
        return new RedshiftFit(numbers);
    }

    /** A name is left empty where it is that of the shift before. */
    private static void writeShifts(Shifts shifts, ByteBuffer into) {
        into.putShort((short) shifts.size());
        String last = "";
        for (int i = 0; i < shifts.size(); i++) {
            Shifts.Key key = shifts.key(i);
            writeText(key.systematic().equals(last) ? "" : key.systematic(), into)
                    .put((byte) Shifts.Quantity.ALL.indexOf(key.quantity()))
                    .putFloat(shifts.value(i));
            last = key.systematic();
        }
    }

    private static Shifts readShifts(ByteBuffer from) {
        float[] values = new float[from.getShort()];
        List<Shifts.Key> keys = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            String name = readText(from);
            keys.add(new Shifts.Key(
                    name.isEmpty() ? keys.get(i - 1).systematic() : name, Shifts.Quantity.ALL.get(from.get())));
            values[i] = from.getFloat();
        }
        return new Shifts(keys, values);
    }

    private static Extras readExtras(ByteBuffer from) {
        long digest = from.getLong();
        String[] names = new String[from.getShort()];
        double[] values = new double[names.length];
        for (int i = 0; i < names.length; i++) {
            names[i] = readText(from);
            values[i] = from.getDouble();
        }
        return new Extras(names, values, digest);
    }

    /** Returns a bit for each number that was written. */
    private static int writeGiven(ByteBuffer into, double... numbers) {
        int given = 0;
        for (int i = 0; i < numbers.length; i++) {
            if (!Double.isNaN(numbers[i])) {
                into.putDouble(numbers[i]);
                given |= 1 << i;
            }
        }
        return given;
    }

    private static ByteBuffer writeText(String text, ByteBuffer into) {
        byte[] bytes = text.getBytes(UTF_8);
        return into.putShort((short) bytes.length).put(bytes);
    }

    @SuppressWarnings("ByteBufferBackingArray") // The offset is allowed for, and a copy would double the cost.
    private static String readText(ByteBuffer from) {
        int length = from.getShort();
        int start = from.position();
        from.position(start + length);
        return new String(from.array(), from.arrayOffset() + start, length, UTF_8);
    }
}

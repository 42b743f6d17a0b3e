package io.beamsstream.catalog.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Confirmation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.RedshiftFit;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.field.Field;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Detections as the catalogue holds them, in a form that reads many times faster than JSON, because nothing is parsed or
 * checked. Snapshots store it, so a change here needs a new version of theirs.
 */
@Internal
@SuppressWarnings("EnumOrdinal") // An index into an array that is never stored.
public final class DetectionBytes {
    private static final int RETRACTED = 0;
    private static final int UNCONFIRMED = 1;
    private static final int IA = 2;
    private static final int NON_IA = 3;

    /** Each has a bit that says whether it follows. The lenient ones go by name among the extra fields, so that they need none. */
    private static final List<Field> NUMBERS =
            Field.NUMBERS.stream().filter(field -> !field.isLenient()).toList();

    private static final int FIELDS = Field.values().length;

    /** Among the bits that say which numbers follow. Snapshots of version 1 have none of these three. */
    private static final int HAS_SUBSURVEY = 1 << 18;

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
        int given = 0;
        for (int bit = 0; bit < NUMBERS.size(); bit++) {
            double value = it.get(NUMBERS.get(bit));
            if (!Double.isNaN(value)) {
                into.putDouble(value);
                given |= 1 << bit;
            }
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
        writeExtras(withLenientFields(it), into);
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
        double[] numbers = new double[FIELDS];
        Arrays.fill(numbers, Double.NaN);
        for (int bit = 0; bit < NUMBERS.size(); bit++) {
            if ((given >> bit & 1) != 0) {
                numbers[NUMBERS.get(bit).ordinal()] = from.getDouble();
            }
        }
        String subsurvey = (given & HAS_SUBSURVEY) == 0 ? "" : readText(from);
        Shifts shifts = (given & HAS_SHIFTS) == 0 ? Shifts.NONE : readShifts(from);
        RedshiftFit redshiftFit = (given & HAS_REDSHIFT_FIT) == 0 ? null : readRedshiftFit(from);
        Confirmation confirmed = switch (kind) {
            case IA -> Confirmation.IA;
            case NON_IA -> Confirmation.NON_IA;
            default -> Confirmation.UNCONFIRMED;
        };
        Extras extras = takeLenientFields(readExtras(from), numbers);
        return Measurement.of(field -> numbers[field.ordinal()], confirmed, extras, subsurvey, shifts, redshiftFit);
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

    /** A text follows a NaN, which snapshots of version 2 never have. */
    private static void writeExtras(Extras extras, ByteBuffer into) {
        into.putLong(extras.digest()).putShort((short) extras.size());
        for (int i = 0; i < extras.size(); i++) {
            writeText(extras.name(i), into).putDouble(extras.number(i));
            if (Double.isNaN(extras.number(i))) {
                writeText(extras.text(i), into);
            }
        }
    }

    private static Extras readExtras(ByteBuffer from) {
        long digest = from.getLong();
        String[] names = new String[from.getShort()];
        Object[] values = new Object[names.length];
        for (int i = 0; i < names.length; i++) {
            names[i] = readText(from);
            double number = from.getDouble();
            values[i] = Double.isNaN(number) ? readText(from) : (Object) number;
        }
        return (names.length == 0 ? Extras.NONE : new Extras(names, values)).standingFor(digest);
    }

    private static Extras withLenientFields(Measurement it) {
        Map<String, Object> all = null;
        for (Field field : Field.LENIENT) {
            if (!Double.isNaN(it.get(field))) {
                all = all == null ? it.extras().asMap() : all;
                all.put(field.toString(), it.get(field));
            }
        }
        return all == null ? it.extras() : inPlaceOf(it.extras(), Extras.ofAny(all));
    }

    /** As a message's are taken, so that a page from before a field was added gives it too. */
    private static Extras takeLenientFields(Extras stored, double[] numbers) {
        for (int i = 0; i < stored.size(); i++) {
            if (Field.isLenientAlias(stored.name(i))) {
                ExtrasBuilder builder = new ExtrasBuilder();
                for (int each = 0; each < stored.size(); each++) {
                    builder.add(stored.name(each), stored.number(each));
                    builder.add(stored.name(each), stored.text(each));
                }
                Extras rest = builder.build();
                Field.LENIENT.forEach(field -> numbers[field.ordinal()] = builder.valueOf(field));
                return inPlaceOf(stored, rest);
            }
        }
        return stored;
    }

    private static Extras inPlaceOf(Extras former, Extras next) {
        return former.isTrimmed() ? next.standingFor(former.digest()) : next;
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

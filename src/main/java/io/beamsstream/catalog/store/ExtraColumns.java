package io.beamsstream.catalog.store;

import io.beamsstream.catalog.Extras;
import java.util.Arrays;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One page's extra fields, with a column for each name that occurs in it. A row that does not fit keeps only the wanted ones. */
final class ExtraColumns {
    /** Reading a row visits every column, so senders must not be able to add them without end. */
    private static final int MAX_COLUMNS = 512;

    /** No reference is wider than a number. */
    private static final int COLUMN_BYTES = DetectionPage.SLOTS * Double.BYTES;

    private final ExtraMemory memory;
    private final SortedMap<String, Column> columns = new TreeMap<>();

    /** Of the whole, for a row that is trimmed, and otherwise zero. Made only when one is. */
    private long @Nullable [] digests;

    /** One name may be a number in some rows and a text in others. Each half is made when it is first needed. */
    private static final class Column {
        final NumberColumn numbers = new NumberColumn();

        @Nullable
        String @Nullable [] texts;

        @Nullable
        Object get(int row) {
            double number = numbers.get(row);
            return !Double.isNaN(number) ? (Object) number : texts == null ? null : texts[row];
        }

        boolean hasRoomFor(String text) {
            return text.isEmpty() ? numbers.isMade() : texts != null;
        }
    }

    ExtraColumns(ExtraMemory memory) {
        this.memory = memory;
    }

    Extras get(int row) {
        String[] names = new String[columns.size()];
        Object[] values = new Object[names.length];
        int count = 0;
        for (Map.Entry<String, Column> column : columns.entrySet()) {
            Object value = column.getValue().get(row);
            if (value != null) {
                names[count] = column.getKey();
                values[count++] = value;
            }
        }
        Extras held = count == 0 ? Extras.NONE : new Extras(Arrays.copyOf(names, count), values);
        return digests == null || digests[row] == 0 ? held : held.standingFor(digests[row]);
    }

    /** The row must be empty. Returns whether it now holds all the fields that these stand for. */
    boolean set(int row, Extras extras) {
        Extras kept = fits(extras) ? extras : extras.keepOnly(memory.wanted);
        for (int i = 0; i < kept.size(); i++) {
            Column column = columns.computeIfAbsent(kept.name(i), name -> new Column());
            memory.spend(costOfColumn(kept, i));
            if (kept.text(i).isEmpty()) {
                column.numbers.set(row, kept.number(i));
            } else {
                column.texts = column.texts == null ? new String[DetectionPage.SLOTS] : column.texts;
                column.texts[row] = memory.share(kept.text(i));
            }
        }
        if (!kept.isTrimmed()) {
            return true;
        }
        digests = digests == null ? new long[DetectionPage.SLOTS] : digests;
        digests[row] = kept.digest();
        return false;
    }

    void clear(int row) {
        for (Column column : columns.values()) {
            if (column.texts != null && column.get(row) instanceof String text) {
                memory.release(text);
                column.texts[row] = null;
            }
            column.numbers.set(row, Double.NaN);
        }
        if (digests != null) {
            digests[row] = 0;
        }
    }

    private boolean fits(Extras extras) {
        long bytes = 0;
        int width = columns.size();
        for (int i = 0; i < extras.size(); i++) {
            String text = extras.text(i);
            long ofColumn = costOfColumn(extras, i);
            bytes += ofColumn + (text.isEmpty() ? 0 : memory.costOfSharing(text));
            if (!memory.affords(bytes) || (ofColumn > 0 && ++width > MAX_COLUMNS)) {
                return false;
            }
        }
        return true;
    }

    private long costOfColumn(Extras extras, int index) {
        Column column = columns.get(extras.name(index));
        return column != null && column.hasRoomFor(extras.text(index))
                ? 0
                : COLUMN_BYTES + ExtraMemory.bytesOf(extras.name(index));
    }
}

package io.beamsstream.catalog.matrix;

import com.fasterxml.jackson.core.io.NumberInput;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.rows.TableText;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** A matrix as text, gzipped or not: its size, which may be left out, and then every entry by rows. */
final class TextMatrix {
    /** (0.01 mag)². A smaller variance is printed with few digits, so rounding is judged as if it were this. */
    private static final double LEAST_VARIANCE = 1e-4;

    private static final int BUFFER = 1 << 16;
    private static final int LONGEST_NUMBER = 64;

    private final Reader text;
    private final char[] buffer = new char[BUFFER];
    private final char[] word = new char[LONGEST_NUMBER];
    private int position;
    private int limit;
    private long line = 1;

    private TextMatrix(Reader text) {
        this.text = text;
    }

    static SymmetricMatrix read(InputStream input, int size) throws IOException, TableException {
        return new TextMatrix(TableText.reader(input)).read(size);
    }

    private SymmetricMatrix read(int size) throws IOException, TableException {
        double first = next();
        // No variance is a whole number, bar by a rare chance, which then ends in an error.
        boolean counted = first >= 1 && first == Math.rint(first);
        if (counted && first != size) {
            throw SymmetricMatrix.wrongSize((long) first, size);
        }
        SymmetricMatrix matrix = new SymmetricMatrix(size);
        double[] entries = new double[size];
        double[] scales = new double[size];
        TableException asymmetry = null;
        double ahead = counted ? next() : first;
        for (int row = 0; row < size; row++) {
            for (int column = 0; column < size; column++) {
                if (Double.isNaN(ahead)) {
                    throw wrongCount(Long.toString((long) row * size + column), size);
                }
                entries[column] = ahead;
                ahead = next();
            }
            // A matrix of another size looks asymmetric too, so the count is reported first.
            asymmetry = asymmetry != null ? asymmetry : store(row, entries, scales, matrix.lower);
        }
        if (!Double.isNaN(ahead)) {
            throw wrongCount("more", size);
        }
        if (asymmetry != null) {
            throw asymmetry;
        }
        return matrix;
    }

    /** Takes the mean of an entry and its mirror image. */
    private static @Nullable TableException store(int row, double[] entries, double[] scales, double[][] lower) {
        scales[row] = Math.sqrt(Math.max(entries[row], LEAST_VARIANCE));
        for (int column = 0; column < row; column++) {
            double mirrored = lower[row][column];
            if (Math.abs(entries[column] - mirrored) > SymmetricMatrix.ROUNDING * scales[row] * scales[column]) {
                return new TableException(
                        "the matrix is not symmetric: row %1$d, column %2$d is %3$s, and row %2$d, column %1$d is %4$s"
                                .formatted(row + 1, column + 1, entries[column], mirrored));
            }
            lower[row][column] = (entries[column] + mirrored) / 2;
        }
        for (int column = row; column < entries.length; column++) {
            lower[column][row] = entries[column];
        }
        return null;
    }

    private static TableException wrongCount(String found, int size) {
        return new TableException("the matrix is of the wrong size: %d rows need %d entries, and the file has %s"
                .formatted(size, (long) size * size, found));
    }

    /** NaN at the end of the file. */
    private double next() throws IOException, TableException {
        int length = 0;
        boolean comment = false;
        while (position < limit || refill()) {
            char character = buffer[position];
            boolean separates = character <= ' ' || character == ',' || character == '#' || character == '\uFEFF';
            if (length > 0 && (separates || length == LONGEST_NUMBER)) {
                return parse(length);
            }
            position++;
            if (separates) {
                comment = character == '#' || (comment && character != '\n' && character != '\r');
                line += character == '\n' ? 1 : 0;
            } else if (!comment) {
                word[length++] = character;
            }
        }
        return length > 0 ? parse(length) : Double.NaN;
    }

    private boolean refill() throws IOException {
        position = 0;
        limit = text.read(buffer);
        return limit > 0;
    }

    private double parse(int length) throws TableException {
        try {
            // Fortran writes its exponents with a D.
            int mark = length - 1;
            while (mark > 0 && word[mark] <= '9') {
                mark--;
            }
            double value = Character.toLowerCase(word[mark]) == 'd'
                    ? Double.parseDouble(
                            new String(word, 0, mark) + "e" + new String(word, mark + 1, length - mark - 1))
                    : NumberInput.parseDouble(word, 0, length, true);
            if (Double.isFinite(value) && length < LONGEST_NUMBER) {
                return value;
            }
        } catch (NumberFormatException notANumber) {
            // Reported below, like an infinite one.
        }
        if (word[0] == '<' || new String(word, 0, length).equals("version")) {
            throw new TableException("this is a web page or a pointer to Git's large file storage, which begins "
                    + UserText.quote(new String(word, 0, length)) + ", and not the matrix. Download the raw file");
        }
        throw new TableException("line " + line + ": " + UserText.quote(new String(word, 0, length))
                + " is not a finite number. A matrix is a text file of numbers, or an .npz file");
    }
}

package io.beamsstream.catalog.matrix;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.beamsstream.catalog.TableException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;

/** SNANA's NumPy archive: {@code cov} is the upper triangle of a matrix, by rows, and {@code nsn} its size, where that is given. */
final class NpzMatrix {
    private static final byte[] MAGIC = "\u0093NUMPY".getBytes(ISO_8859_1);
    private static final Pattern TYPE = Pattern.compile("'descr':\\s*'([<>])([fi])([48])'");
    private static final Pattern SHAPE = Pattern.compile("'shape':\\s*\\((?:(\\d{1,18}),)?\\s*\\)");
    private static final int LONGEST_HEADER = 1 << 16;

    private final InputStream input;
    private final ByteOrder order;
    private final boolean whole;
    private final int width;
    private final long length;

    /** Reads the header of one array, in NumPy's format 1, 2 or 3. */
    private NpzMatrix(String name, InputStream input) throws IOException, TableException {
        this.input = input;
        byte[] start = bytes(MAGIC.length + 2).array();
        if (!Arrays.equals(start, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
            throw new TableException(name + " is not a NumPy array");
        }
        int headerBytes = start[MAGIC.length] == 1
                ? Short.toUnsignedInt(bytes(2).order(ByteOrder.LITTLE_ENDIAN).getShort())
                : bytes(4).order(ByteOrder.LITTLE_ENDIAN).getInt();
        String header = new String(
                bytes(Math.max(0, Math.min(LONGEST_HEADER, headerBytes))).array(), ISO_8859_1);
        Matcher type = TYPE.matcher(header);
        Matcher shape = SHAPE.matcher(header);
        if (!type.find() || !shape.find()) {
            throw new TableException(name + " must be one row of numbers, as in DES's files, where cov is the upper"
                    + " triangle. Save any other matrix as text");
        }
        order = type.group(1).equals("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
        whole = type.group(2).equals("i");
        width = Integer.parseInt(type.group(3));
        length = shape.group(1) == null ? 1 : Long.parseLong(shape.group(1));
    }

    static SymmetricMatrix read(InputStream input, int size) throws IOException, TableException {
        ZipInputStream archive = new ZipInputStream(input, ISO_8859_1);
        SymmetricMatrix matrix = null;

        for (ZipEntry entry = archive.getNextEntry(); entry != null; entry = archive.getNextEntry()) {
            if (entry.getName().equals("nsn.npy")) {
                long rows = (long) new NpzMatrix("nsn", archive).numbers(1)[0];
                if (rows != size) {
                    throw SymmetricMatrix.wrongSize(rows, size);
                }

            } else if (entry.getName().equals("cov.npy")) {
                matrix = new NpzMatrix("cov", archive).triangle(size);
            }
        }
        if (matrix == null) {
            throw new TableException("the archive needs the array cov, as in DES's .npz files");
        }
        return matrix;
    }

    private SymmetricMatrix triangle(int size) throws IOException, TableException {
        long wanted = (long) size * (size + 1) / 2;
        if (length != wanted) {
            throw new TableException(
                    "the matrix is of the wrong size: the upper triangle for a table of %d rows has %d entries, and cov has %d"
                            .formatted(size, wanted, length));
        }
        SymmetricMatrix matrix = new SymmetricMatrix(size);
        for (int row = 0; row < size; row++) {
            double[] entries = numbers(size - row);
            for (int i = 0; i < entries.length; i++) {
                if (!Double.isFinite(entries[i])) {
                    throw new TableException(
                            "row %d, column %d is not a finite number".formatted(row + 1, row + i + 1));
                }
                matrix.lower[row + i][row] = entries[i];
            }
        }
        return matrix;
    }

    private double[] numbers(int count) throws IOException {
        ByteBuffer bytes = bytes(count * width).order(order);
        double[] numbers = new double[count];
        for (int i = 0; i < count; i++) {
            if (whole) {
                numbers[i] = width == Long.BYTES ? (double) bytes.getLong() : bytes.getInt();
            } else {
                numbers[i] = width == Double.BYTES ? bytes.getDouble() : bytes.getFloat();
            }
        }
        return numbers;
    }

    private ByteBuffer bytes(int count) throws IOException {
        byte[] bytes = input.readNBytes(count);
        if (bytes.length < count) {
            throw new EOFException();
        }
        return ByteBuffer.wrap(bytes);
    }
}

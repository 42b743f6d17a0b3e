package io.beamsstream.catalog.matrix;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.ZipException;

/** A covariance, or the inverse of one, as it was published. It keeps only the lower triangle. */
@Internal
public final class SymmetricMatrix {
    /** Two copies of this many take 800 MB, and a minute or two to factorise. */
    public static final int MAX_ROWS = 10_000;

    /** The error that printing or single precision can leave, as a share of the two variances' geometric mean. */
    public static final double ROUNDING = 1e-3;

    private static final byte[] ZIP = {'P', 'K', 3, 4};

    /** Row i has i + 1 entries. */
    final double[][] lower;

    private final boolean inverse;

    SymmetricMatrix(int size) throws TableException {
        if ((double) size * size * Double.BYTES > Runtime.getRuntime().maxMemory() * 0.75) {
            throw new TableException("a matrix of " + size + " rows needs more memory than Java has been given; set"
                    + " JAVA_OPTS=-Xmx" + (1 + size * size / 64_000_000) + "g");
        }
        inverse = false;
        lower = new double[size][];
        Arrays.setAll(lower, row -> new double[row + 1]);
    }

    /** From whole rows, of which it reads the lower triangle. */
    public SymmetricMatrix(double[][] rows) {
        inverse = false;
        lower = new double[rows.length][];
        Arrays.setAll(lower, row -> Arrays.copyOf(rows[row], row + 1));
    }

    private SymmetricMatrix(SymmetricMatrix same, boolean inverse) {
        lower = same.lower;
        this.inverse = inverse;
    }

    /**
     * As a matrix of distance moduli. SNANA writes a covariance and its inverse in one layout, but only an inverse has a diagonal that is
     * mostly above 1: no sample has errors of over a magnitude.
     */
    public SymmetricMatrix ofDistances() {
        long large = IntStream.range(0, size()).filter(row -> get(row, row) > 1).count();
        return new SymmetricMatrix(this, 2 * large > size());
    }

    /** Tells the format from the content. The size is that of the table which the matrix must go with. */
    public static SymmetricMatrix read(InputStream input, int size) throws IOException, TableException {
        if (size > MAX_ROWS) {
            throw new TableException("the table has " + size + " rows, and a covariance may have at most " + MAX_ROWS
                    + ". Give the systematics of a larger sample as shifts");
        }
        BufferedInputStream buffered = new BufferedInputStream(input);
        buffered.mark(ZIP.length);
        boolean zipped = Arrays.equals(buffered.readNBytes(ZIP.length), ZIP);
        buffered.reset();
        try {
            return zipped ? NpzMatrix.read(buffered, size) : TextMatrix.read(buffered, size);
        } catch (ZipException | EOFException e) {
            throw new TableException("the compressed data is damaged or cut short");
        }
    }

    static TableException wrongSize(long found, int wanted) {
        return new TableException("the matrix has " + found + " rows, but the table has " + wanted
                + ". Its rows must follow all of the table's, before any cut");
    }

    public int size() {
        return lower.length;
    }

    public boolean isInverse() {
        return inverse;
    }

    public double get(int row, int column) {
        return row >= column ? lower[row][column] : lower[column][row];
    }
}

package io.beamsstream.model.columns;

import io.beamsstream.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A run of objects as primitive columns, small enough to stay in cache while particles pass over it. */
@Internal
public final class Block {
    public static final int CAPACITY = 256;

    /** In doubles. */
    private static final int WIDEST_VECTOR = 32;

    /** Stands for log 0: below any real exponent, yet finite, so that differences are never NaN. */
    private static final double LOG_OF_ZERO = -1e300;

    private static final SparseColumn[] NO_COLUMNS = new SparseColumn[0];

    private final double[][] columns;

    /** Null where no row has had a value. It reaches only as far as the last that has. */
    private @Nullable SparseColumn[] sparse = NO_COLUMNS;

    /** What rows hold beyond numbers, and what kernels have made of that. A view has those of its original. */
    private @Nullable Attachments attachments;

    /** What has been made of the rows by taking them apart. */
    private volatile @Nullable List<?> parts;

    int size;

    /** Whether a snapshot holds it too, so that it must be copied before it is changed. */
    boolean shared;

    private static final class Attachments {
        final Block owner;
        final @Nullable Object[] ofRow;
        volatile @Nullable Object derived;

        Attachments(Block owner, @Nullable Object[] ofRow) {
            this.owner = owner;
            this.ofRow = ofRow;
        }
    }

    /** An empty one, for a kernel to fill with rows of its own. */
    public static Block ofSize(int columnCount, int size) {
        Block block = new Block(new double[columnCount][size]);
        block.size = size;
        return block;
    }

    /** One of just these objects, with room for no more than a kernel reads. */
    public static <T> Block of(ColumnLayout<T> layout, List<T> objects) {
        Block block = new Block(
                new double[layout.columns()][(objects.size() + WIDEST_VECTOR - 1) / WIDEST_VECTOR * WIDEST_VECTOR]);
        objects.forEach(object -> layout.write(object, block, block.size++));
        return block;
    }

    Block(int columnCount) {
        this(new double[columnCount][CAPACITY]);
    }

    private Block(double[][] columns) {
        this.columns = columns;
    }

    /** As a column holds it. */
    public static double logOfProbability(double probability) {
        return Math.max(Math.log(probability), LOG_OF_ZERO);
    }

    public int size() {
        return size;
    }

    public double[] column(int index) {
        return columns[index];
    }

    /** The sparse columns are numbered apart from the others, and none lies at or beyond this. */
    public int sparseColumns() {
        return sparse.length;
    }

    public @Nullable SparseColumn sparseColumn(int index) {
        return sparse[index];
    }

    public void setSparse(int index, int row, float value) {
        SparseColumn column = index < sparse.length ? sparse[index] : null;
        if (column == null && value != 0) {
            sparse = index < sparse.length ? sparse : Arrays.copyOf(sparse, index + 1);
            column = new SparseColumn();
            sparse[index] = column;
        }
        if (column != null) {
            column.set(row, value);
        }
    }

    public boolean hasAttachments() {
        return attachments != null;
    }

    public @Nullable Object attachment(int row) {
        return attachments == null ? null : attachments.ofRow[row];
    }

    /** A layout that attaches anything calls this for every row that it writes. */
    public void attach(int row, @Nullable Object attachment) {
        if (attachments == null && attachment != null) {
            attachments = new Attachments(this, new Object[CAPACITY]);
        }
        if (attachments != null) {
            attachments.ofRow[row] = attachment;
        }
    }

    /** Something that is made of a block with attachments, and kept until the block changes. Two threads may both make it. */
    public <D> D derived(Class<D> type, Function<Block, D> maker) {
        Attachments own = Objects.requireNonNull(attachments);
        Object made = own.derived;
        if (made == null) {
            made = maker.apply(own.owner);
            own.derived = made;
        }
        return type.cast(made);
    }

    /** Likewise kept until the block changes. Only one layout takes a block apart, so they have its type. */
    @SuppressWarnings("unchecked")
    public <P> List<P> parts(Function<Block, List<P>> maker) {
        List<?> made = parts;
        if (made == null) {
            made = maker.apply(this);
            parts = made;
        }
        return (List<P>) made;
    }

    void forgetDerived() {
        parts = null;
        if (attachments != null) {
            attachments.derived = null;
        }
    }

    /** The same rows for a kernel to read, with other arrays standing in for some columns. */
    public Block replacing(int[] indices, double[][] replacements) {
        Block view = new Block(columns.clone());
        for (int i = 0; i < indices.length; i++) {
            view.columns[indices[i]] = replacements[i];
        }
        view.size = size;
        view.attachments = attachments;
        return view;
    }

    Block copy() {
        Block copy = new Block(columns.length);
        for (int i = 0; i < columns.length; i++) {
            System.arraycopy(columns[i], 0, copy.columns[i], 0, size);
        }
        copy.sparse = sparse.clone();
        for (int i = 0; i < sparse.length; i++) {
            SparseColumn column = sparse[i];
            copy.sparse[i] = column == null ? null : column.copy();
        }
        copy.size = size;
        copy.attachments = attachments == null ? null : new Attachments(copy, attachments.ofRow.clone());
        return copy;
    }
}

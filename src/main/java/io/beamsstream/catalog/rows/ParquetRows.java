package io.beamsstream.catalog.rows;

import blue.strategic.parquet.Hydrator;
import blue.strategic.parquet.ParquetReader;
import io.beamsstream.catalog.TableException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.xerial.snappy.SnappyError;

/** The rows of a Parquet file. Lists, structures and decimals are not read, and a row's number stands for its line. */
final class ParquetRows implements Rows {
    private static final String UNREAD = "(a type that is not read)";

    private final ParquetFile file;
    private final BitSet unsigned = new BitSet();
    private final List<String> columns = new ArrayList<>();
    private final Map<String, Integer> readable = new HashMap<>();

    private ParquetRows(TableBytes bytes) throws TableException {
        file = new ParquetFile(bytes);
    }

    static Rows of(TableBytes bytes) throws TableException {
        ParquetRows rows = new ParquetRows(bytes);
        try {
            for (Type field : ParquetReader.readMetadata(rows.file)
                    .getFileMetaData()
                    .getSchema()
                    .getFields()) {
                if (isPlain(field)) {
                    rows.readable.put(field.getName(), rows.columns.size());
                }
                rows.unsigned.set(
                        rows.columns.size(),
                        field.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.IntLogicalTypeAnnotation whole
                                && !whole.isSigned());
                rows.columns.add(field.getName());
            }
        } catch (IOException | RuntimeException e) {
            throw LibraryFault.of("Parquet", e);
        }
        return rows;
    }

    /** The library gives a decimal without its scale, and other fixed-length values as bytes. */
    private static boolean isPlain(Type field) {
        return field.isPrimitive()
                && !field.isRepetition(Type.Repetition.REPEATED)
                && !(field.getLogicalTypeAnnotation() instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation)
                && field.asPrimitiveType().getPrimitiveTypeName() != PrimitiveType.PrimitiveTypeName.INT96
                && field.asPrimitiveType().getPrimitiveTypeName()
                        != PrimitiveType.PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY;
    }

    @Override
    public List<String> columns() {
        return columns;
    }

    @Override
    public void visit(Visitor visitor) throws TableException {
        Iterator<List<String>> rows =
                attempt(() -> ParquetReader.streamContent(file, new Cells(), path -> readable.get(path[0]))
                        .iterator());
        for (long line = 1; attempt(rows::hasNext); line++) {
            visitor.row(line, rows.next());
        }
    }

    private static <R> R attempt(java.util.concurrent.Callable<R> call) throws TableException {
        try {
            return call.call();
        } catch (Exception | LinkageError | SnappyError e) {
            throw LibraryFault.of("Parquet", e);
        }
    }

    private final class Cells implements Hydrator<List<String>, List<String>, Integer> {
        @Override
        public List<String> start() {
            return new ArrayList<>(Collections.nCopies(columns.size(), UNREAD));
        }

        @Override
        public List<String> add(List<String> row, Integer column, @Nullable Object value) {
            row.set(
                    column,
                    !unsigned.get(column) || value == null
                            ? NumberCells.textOf(value)
                            : value instanceof Integer small
                                    ? Integer.toUnsignedString(small)
                                    : Long.toUnsignedString((Long) value));
            return row;
        }

        @Override
        public List<String> finish(List<String> row) {
            return row;
        }
    }
}

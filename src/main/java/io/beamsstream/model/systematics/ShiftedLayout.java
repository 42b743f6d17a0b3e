package io.beamsstream.model.systematics;

import io.beamsstream.model.FittedObject;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.columns.ColumnLayout;
import io.beamsstream.model.columns.SparseColumn;

/** A likelihood's own columns, and a sparse one for each observable under each systematic. */
record ShiftedLayout<T extends FittedObject>(ColumnLayout<T> own) implements ColumnLayout<Shifted<T>> {
    @Override
    public int columns() {
        return own.columns();
    }

    @Override
    public void write(Shifted<T> shifted, Block block, int row) {
        own.write(shifted.object(), block, row);
        short[] columns = shifted.columns();
        for (int column = 0, next = 0; column < block.sparseColumns() || next < columns.length; column++) {
            boolean has = next < columns.length && columns[next] == column;
            block.setSparse(column, row, has ? shifted.shifts()[next++] : 0);
        }
    }

    @Override
    public Shifted<T> read(Block block, int row) {
        return Shifted.of(own.read(block, row), block.sparseColumns(), index -> {
            SparseColumn column = block.sparseColumn(index);
            return column == null ? 0 : column.get(row);
        });
    }
}

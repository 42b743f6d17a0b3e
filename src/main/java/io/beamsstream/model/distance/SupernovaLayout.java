package io.beamsstream.model.distance;

import io.beamsstream.model.Supernova;
import io.beamsstream.model.columns.Block;
import io.beamsstream.model.columns.ColumnLayout;

/** The columns that the distance kernels read. */
final class SupernovaLayout implements ColumnLayout<Supernova> {
    static final int Z = 0;
    static final int ABSCISSA = 1;
    static final int EXCESS = 2;
    static final int VARIANCE = 3;
    static final int P_IA = 4;
    static final int LOG_P_IA = 5;
    static final int LOG_P_NON_IA = 6;

    @Override
    public int columns() {
        return LOG_P_NON_IA + 1;
    }

    @Override
    public void write(Supernova supernova, Block block, int row) {
        block.column(Z)[row] = supernova.z();
        block.column(ABSCISSA)[row] = supernova.abscissa();
        block.column(EXCESS)[row] = supernova.excess();
        block.column(VARIANCE)[row] = supernova.variance();
        block.column(P_IA)[row] = supernova.pIa();
        block.column(LOG_P_IA)[row] = Block.logOfProbability(supernova.pIa());
        block.column(LOG_P_NON_IA)[row] = Block.logOfProbability(1 - supernova.pIa());
    }

    @Override
    public Supernova read(Block block, int row) {
        return new Supernova(
                block.column(Z)[row],
                block.column(ABSCISSA)[row],
                block.column(EXCESS)[row],
                block.column(VARIANCE)[row],
                block.column(P_IA)[row]);
    }
}

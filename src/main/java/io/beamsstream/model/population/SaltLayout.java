package io.beamsstream.model.population;

import io.beamsstream.model.columns.Block;
import io.beamsstream.model.columns.ColumnLayout;
import java.util.List;

/** The columns that the population kernels read. */
final class SaltLayout implements ColumnLayout<SaltObject> {
    static final SaltLayout INSTANCE = new SaltLayout();

    static final int Z = 0;
    static final int ABSCISSA = 1;
    static final int SUBSURVEY = 2;
    static final int HOST = 3;
    static final int P_IA = 4;
    static final int MB = 5;
    static final int EXCESS = 6;
    static final int X1 = 7;
    static final int C = 8;
    static final int C00 = 9;
    static final int C01 = 10;
    static final int C02 = 11;
    static final int C11 = 12;
    static final int C12 = 13;
    static final int C22 = 14;
    static final int TRIPP_EXCESS = 15;
    static final int TRIPP_VARIANCE = 16;
    static final int LOG_P_IA = 17;
    static final int LOG_P_NON_IA = 18;
    static final int REDSHIFT_MOVE = 19;

    @Override
    public int columns() {
        return REDSHIFT_MOVE + 1;
    }

    @Override
    public void write(SaltObject it, Block block, int row) {
        double[] values = {
            it.z(),
            it.abscissa(),
            it.subsurvey(),
            it.host(),
            it.pIa(),
            it.mB(),
            it.excess(),
            it.x1(),
            it.c(),
            it.c00(),
            it.c01(),
            it.c02(),
            it.c11(),
            it.c12(),
            it.c22(),
            it.trippExcess(),
            it.trippVariance(),
            Block.logOfProbability(it.pIa()),
            Block.logOfProbability(1 - it.pIa()),
            it.redshiftMove()
        };
        for (int column = 0; column < values.length; column++) {
            block.column(column)[row] = values[column];
        }
        block.attach(row, it.nodes().isEmpty() ? null : it);
    }

    @Override
    public SaltObject read(Block block, int row) {
        if (block.attachment(row) instanceof SaltObject written) {
            // The columns differ from it where systematics have moved them.
            return written.less(
                    written.mB() - block.column(MB)[row],
                    written.x1() - block.column(X1)[row],
                    written.c() - block.column(C)[row],
                    written.trippExcess() - block.column(TRIPP_EXCESS)[row],
                    written.redshiftMove() - block.column(REDSHIFT_MOVE)[row]);
        }
        return new SaltObject(
                block.column(Z)[row],
                block.column(ABSCISSA)[row],
                (int) block.column(SUBSURVEY)[row],
                block.column(HOST)[row],
                block.column(P_IA)[row],
                block.column(MB)[row],
                block.column(EXCESS)[row],
                block.column(X1)[row],
                block.column(C)[row],
                block.column(C00)[row],
                block.column(C01)[row],
                block.column(C02)[row],
                block.column(C11)[row],
                block.column(C12)[row],
                block.column(C22)[row],
                block.column(TRIPP_EXCESS)[row],
                block.column(TRIPP_VARIANCE)[row],
                0,
                List.of());
    }
}

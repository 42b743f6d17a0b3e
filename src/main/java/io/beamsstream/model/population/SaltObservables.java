package io.beamsstream.model.population;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.model.systematics.Observables;
import java.util.List;

/**
 * A fit's mB, x1 and c, and its redshift if any object's is fitted. A shift of the distance acts on mB. The
 * coefficients are those that place a contaminant.
 */
@Internal
public record SaltObservables(double alpha, double beta, boolean withRedshift) implements Observables<SaltObject> {
    static final int MB = 0;
    static final int X1 = 1;
    static final int C = 2;
    static final int Z = 3;

    @Override
    public int count() {
        return withRedshift ? Z + 1 : Z;
    }

    @Override
    public double weight(int observable, Shifts.Quantity quantity) {
        int moved = switch (quantity) {
            case MU, MB -> MB;
            case X1 -> X1;
            case C -> C;
            case Z -> Z;
        };
        return moved == observable ? 1 : 0;
    }

    @Override
    public List<MovedColumn> columns() {
        List<MovedColumn> columns = List.of(
                new MovedColumn(SaltLayout.MB, List.of(1.0, 0.0, 0.0, 0.0)),
                new MovedColumn(SaltLayout.EXCESS, List.of(1.0, 0.0, 0.0, 0.0)),
                new MovedColumn(SaltLayout.X1, List.of(0.0, 1.0, 0.0, 0.0)),
                new MovedColumn(SaltLayout.C, List.of(0.0, 0.0, 1.0, 0.0)),
                new MovedColumn(SaltLayout.TRIPP_EXCESS, List.of(1.0, alpha, -beta, 0.0)),
                new MovedColumn(SaltLayout.REDSHIFT_MOVE, List.of(0.0, 0.0, 0.0, 1.0)));
        return columns.subList(0, columns.size() - (withRedshift ? 0 : 1));
    }

    @Override
    public SaltObject less(SaltObject it, double[] moves) {
        return it.less(
                moves[MB],
                moves[X1],
                moves[C],
                moves[MB] + alpha * moves[X1] - beta * moves[C],
                withRedshift ? moves[Z] : 0);
    }
}

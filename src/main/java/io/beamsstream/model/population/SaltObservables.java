package io.beamsstream.model.population;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.model.systematics.Observables;
import java.util.List;

/** A fit's mB, x1 and c. A shift of the distance acts on mB. The coefficients are those that place a contaminant. */
@Internal
public record SaltObservables(double alpha, double beta) implements Observables<SaltObject> {
    static final int MB = 0;
    static final int X1 = 1;
    static final int C = 2;

    @Override
    public int count() {
        return 3;
    }

    @Override
    public double weight(int observable, Shifts.Quantity quantity) {
        int moved = switch (quantity) {
            case MU, MB -> MB;
            case X1 -> X1;
            case C -> C;
        };
        return moved == observable ? 1 : 0;
    }

    @Override
    public List<MovedColumn> columns() {
        return List.of(
                new MovedColumn(SaltLayout.MB, List.of(1.0, 0.0, 0.0)),
                new MovedColumn(SaltLayout.EXCESS, List.of(1.0, 0.0, 0.0)),
                new MovedColumn(SaltLayout.X1, List.of(0.0, 1.0, 0.0)),
                new MovedColumn(SaltLayout.C, List.of(0.0, 0.0, 1.0)),
                new MovedColumn(SaltLayout.TRIPP_EXCESS, List.of(1.0, alpha, -beta)));
    }

    @Override
    public SaltObject less(SaltObject it, double[] moves) {
        return new SaltObject(
                it.z(),
                it.abscissa(),
                it.subsurvey(),
                it.host(),
                it.pIa(),
                it.mB() - moves[MB],
                it.excess() - moves[MB],
                it.x1() - moves[X1],
                it.c() - moves[C],
                it.c00(),
                it.c01(),
                it.c02(),
                it.c11(),
                it.c12(),
                it.c22(),
                it.trippExcess() - moves[MB] - alpha * moves[X1] + beta * moves[C],
                it.trippVariance());
    }
}

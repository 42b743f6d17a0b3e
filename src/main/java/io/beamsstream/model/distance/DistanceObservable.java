package io.beamsstream.model.distance;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.systematics.Observables;
import java.util.List;

/** A distance modulus, which a shift of a light-curve fit moves by Tripp's formula. */
@Internal
public record DistanceObservable(double alpha, double beta) implements Observables<Supernova> {
    @Override
    public int count() {
        return 1;
    }

    @Override
    public double weight(int observable, Shifts.Quantity quantity) {
        return switch (quantity) {
            case MU, MB -> 1;
            case X1 -> alpha;
            case C -> -beta;
            case Z -> 0;
        };
    }

    @Override
    public List<MovedColumn> columns() {
        return List.of(new MovedColumn(SupernovaLayout.EXCESS, List.of(1.0)));
    }

    @Override
    public Supernova less(Supernova supernova, double[] moves) {
        return supernova.fainterBy(-moves[0]);
    }
}

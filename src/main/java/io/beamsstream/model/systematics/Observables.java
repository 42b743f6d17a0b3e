package io.beamsstream.model.systematics;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Shifts;
import java.util.Collections;
import java.util.List;

/** The numbers of a likelihood's object that a shift can move: one distance, or mB, x1 and c. */
@Internal
public interface Observables<T> {
    /** One column of the likelihood's layout, which moves by a weighted sum of the observables' moves. */
    record MovedColumn(int index, List<Double> weights) {}

    int count();

    /** How far an observable moves when a quantity is shifted by one. */
    double weight(int observable, Shifts.Quantity quantity);

    List<MovedColumn> columns();

    /** The object with a move taken from each observable. Any further entries are ignored. */
    T less(T object, double[] moves);

    /** An object's shifts for the named systematics, at {@code systematic × count + observable}. The names must be in order. */
    default double[] project(Shifts shifts, List<String> names) {
        double[] moves = new double[names.size() * count()];
        for (int i = 0; i < shifts.size(); i++) {
            int systematic = Collections.binarySearch(names, shifts.key(i).systematic());
            for (int observable = 0; systematic >= 0 && observable < count(); observable++) {
                moves[systematic * count() + observable] +=
                        weight(observable, shifts.key(i).quantity()) * shifts.value(i);
            }
        }
        return moves;
    }
}

package io.beamsstream.lightcurve.grid;

import io.beamsstream.Internal;

/** Evenly spaced nodes. */
@Internal
public record Axis(double first, double step, int size) {
    public double at(int node) {
        return first + step * node;
    }

    public double last() {
        return at(size - 1);
    }

    /** In nodes from the first, held within the axis. */
    public double position(double value) {
        return Math.max(0, Math.min(size - 1, (value - first) / step));
    }

    /** The node at or below a position, and never the last. */
    public int cell(double position) {
        return Math.min((int) position, size - 2);
    }
}

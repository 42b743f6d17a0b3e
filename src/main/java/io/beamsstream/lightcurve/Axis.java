package io.beamsstream.lightcurve;

/** Evenly spaced nodes. */
record Axis(double first, double step, int size) {
    double at(int node) {
        return first + step * node;
    }

    double last() {
        return at(size - 1);
    }

    /** In nodes from the first, held within the axis. */
    double position(double value) {
        return Math.max(0, Math.min(size - 1, (value - first) / step));
    }

    /** The node at or below a position, and never the last. */
    int cell(double position) {
        return Math.min((int) position, size - 2);
    }
}

package io.beamsstream.sampler.gradient;

import java.util.stream.IntStream;

/** Takes free points apart into their {@link CurvedCoordinates}, which it gives in the prior's box, and the rest. */
final class Split {
    final CurvedCoordinates curved;
    final int[] rest;

    /** Of the curved coordinates. */
    final Bounds bounds;

    private final int[] indices;

    Split(CurvedCoordinates curved, Bounds whole) {
        this.curved = curved;
        int[] given = curved.indices();
        indices = given;
        rest = IntStream.range(0, whole.dimension())
                .filter(i -> IntStream.of(given).noneMatch(j -> j == i))
                .toArray();
        bounds = whole.of(given);
    }

    boolean hasCurved() {
        return indices.length > 0;
    }

    double[] curvedOf(double[] free) {
        return bounds.toBox(Vectors.pick(free, indices));
    }

    double[] restOf(double[] free) {
        return Vectors.pick(free, rest);
    }

    double[] withRest(double[] free, double[] values) {
        double[] changed = free.clone();
        for (int i = 0; i < rest.length; i++) {
            changed[rest[i]] = values[i];
        }
        return changed;
    }

    double[] featuresOf(double[] free) {
        return curved.features(curvedOf(free));
    }

    /** A free point with these curved coordinates, and zero for the rest. */
    double[] freeAt(double[] inBox) {
        double[] free = new double[indices.length + rest.length];
        double[] own = bounds.toFree(inBox);
        for (int i = 0; i < indices.length; i++) {
            free[indices[i]] = own[i];
        }
        return free;
    }
}

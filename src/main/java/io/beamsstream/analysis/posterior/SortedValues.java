package io.beamsstream.analysis.posterior;

import java.util.Arrays;

/** One number of each sample, in order. Sorting is most of an estimate's cost, and holds for any weights. */
final class SortedValues {
    final double[] ascending;

    /** Of each sample, in that order. Equal values all have the same place. */
    final int[] places;

    SortedValues(double[] values) {
        ascending = values.clone();
        Arrays.sort(ascending);
        places = new int[values.length];
        Arrays.setAll(places, i -> Arrays.binarySearch(ascending, values[i]));
    }
}

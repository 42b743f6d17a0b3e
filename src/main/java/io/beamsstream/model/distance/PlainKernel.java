package io.beamsstream.model.distance;

import io.beamsstream.model.columns.Block;

/** The likelihood as it is written on paper, one object at a time. Tests hold {@link VectorKernel} to it. */
final class PlainKernel implements Kernel {
    @Override
    public double logLikelihood(DistanceMixture mixture, Block block) {
        return fromRow(0, mixture, block, 0);
    }

    /** Adds the rows from the first one given to a sum. */
    static double fromRow(int first, DistanceMixture mixture, Block block, double earlier) {
        double sum = earlier;
        for (int row = first; row < block.size(); row++) {
            sum += mixture.logLikelihood(DistanceLikelihood.LAYOUT.read(block, row));
        }
        return sum;
    }
}

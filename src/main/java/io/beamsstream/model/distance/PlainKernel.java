package io.beamsstream.model.distance;

import io.beamsstream.model.Hypothesis;

/** The likelihood as it is written on paper, one object at a time. Tests hold {@link VectorKernel} to it. */
final class PlainKernel implements Kernel {
    @Override
    public double logLikelihood(Hypothesis hypothesis, Block block) {
        double sum = 0;
        for (int row = 0; row < block.size; row++) {
            sum += hypothesis.logLikelihood(block.get(row));
        }
        return sum;
    }
}

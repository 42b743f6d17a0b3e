package io.beamsstream.model.population;

import io.beamsstream.model.columns.Block;
import org.jspecify.annotations.Nullable;

/** The likelihood as it is written on paper, one object at a time. Tests hold the vector kernel to it. */
final class PlainPopulationKernel implements PopulationKernel {
    @Override
    public double logLikelihood(PopulationMixture mixture, Block block, @Nullable Scores scores) {
        return fromRow(0, mixture, block, scores);
    }

    static double fromRow(int first, PopulationMixture mixture, Block block, @Nullable Scores scores) {
        double sum = 0;
        for (int row = first; row < block.size(); row++) {
            SaltObject object = SaltLayout.INSTANCE.read(block, row);
            if (scores != null) {
                scores.clearObservables(row, row + 1);
            }
            if (object.nodes().isEmpty()) {
                ObjectTerms terms = new ObjectTerms(mixture, object);
                sum += terms.logLikelihood;
                if (scores != null) {
                    terms.addTo(scores, row, 1);
                }
            } else {
                NodeTerms terms = new NodeTerms(mixture, object);
                sum += terms.logLikelihood;
                if (scores != null) {
                    terms.addTo(scores, row);
                }
            }
        }
        return sum;
    }
}

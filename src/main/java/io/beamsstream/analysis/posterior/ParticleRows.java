package io.beamsstream.analysis.posterior;

import io.beamsstream.analysis.Checkpoint;
import io.beamsstream.sampler.LogLikelihood;
import io.beamsstream.sampler.SmcSampler;
import io.beamsstream.sampler.smc.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;

/** Particles as a {@link Checkpoint} holds them: coordinates, then log weight less log likelihood, then log likelihood. */
final class ParticleRows {
    /** Any change of the data that could matter shows at nearly every particle. */
    private static final int SPOT_CHECKS = 4;

    /** Above the rounding of ten million terms added in another order, and far too small to change a weight. */
    private static final double SAME_LOG_LIKELIHOOD = 1e-4;

    final double[][] points;
    final double[] weightOffsets;
    final double[] logLikelihoods;

    ParticleRows(List<double[]> rows) {
        points = rows.stream().map(row -> Arrays.copyOf(row, row.length - 2)).toArray(double[][]::new);
        weightOffsets = rows.stream().mapToDouble(row -> row[row.length - 2]).toArray();
        logLikelihoods = rows.stream().mapToDouble(row -> row[row.length - 1]).toArray();
    }

    static List<double[]> of(SmcSampler sampler) {
        double[][] points = sampler.points();
        double[] offsets = sampler.weightOffsets();
        double[] logLikelihoods = sampler.logLikelihoods();
        List<double[]> rows = new ArrayList<>();
        for (int i = 0; i < points.length; i++) {
            double[] row = Arrays.copyOf(points[i], points[i].length + 2);
            row[row.length - 2] = offsets[i];
            row[row.length - 1] = logLikelihoods[i];
            rows.add(row);
        }
        return rows;
    }

    /** As they were when the rows were made. */
    double[] weights() {
        return new Weights(MathArrays.ebeAdd(weightOffsets, logLikelihoods)).normalised();
    }

    /**
     * A likelihood for these very points. It costs no pass over the data if a few of them show that the stored values are
     * still right, as they are after a clean stop.
     */
    LogLikelihood storedIfStillRight(LogLikelihood likelihood) {
        int[] checked = IntStream.range(0, SPOT_CHECKS)
                .map(i -> i * points.length / SPOT_CHECKS)
                .toArray();
        double[] now =
                likelihood.at(Arrays.stream(checked).mapToObj(i -> points[i]).toArray(double[][]::new));
        boolean same = IntStream.range(0, SPOT_CHECKS)
                .allMatch(i -> Math.abs(now[i] - logLikelihoods[checked[i]]) < SAME_LOG_LIKELIHOOD);
        return same ? all -> logLikelihoods : likelihood;
    }
}

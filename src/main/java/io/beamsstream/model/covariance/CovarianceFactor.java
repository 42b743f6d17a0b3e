package io.beamsstream.model.covariance;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.matrix.Whitening;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.ChiSquared;
import io.beamsstream.model.Factor;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.ModulusScores;
import io.beamsstream.model.parameter.Parameter;
import io.beamsstream.model.parameter.ParameterValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/**
 * The Gaussian likelihood of a whole Hubble diagram. Its residuals are r₀ − Bθ for a fixed matrix B, whose columns are the
 * terms of μ(z) and the shifts. So χ² needs only the products of those columns under the inverse covariance, and a particle
 * costs nothing that grows with the number of rows.
 */
@Internal
public final class CovarianceFactor implements Factor {
    /** More than any universe needs but one that nearly bounces, and those are far from any data. */
    private static final int SERIES_TERMS = 32;

    /** Of χ² to its mean. Published errors are seldom off by less. */
    private static final double POOR_FIT_RATIO = 1.5;

    /** The first terms of the series, which between them can follow any cosmology. */
    private static final int TERMS_IN_CHECK = 6;

    /**
     * One object of the sample. They come in order of slot.
     *
     * @param index of its row in the table
     * @param shifts of its distance, for each of the amplitudes
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Row(int slot, int index, Supernova supernova, double[] shifts) {}

    private final PublishedCovariance covariance;
    private final CosmologyParameters cosmology;

    /** Those that the residuals are linear in. Their columns follow the series'. */
    private final List<Parameter> linear = new ArrayList<>();

    /** Of the columns, with r₀ as the last. After the linear parameters' come powers of the abscissa, for the gradient alone. */
    private final double[][] products;

    private final double logPeak;
    private final int rows;
    private final List<Parameter> amplitudes;
    private final List<Row> sample;
    private final Whitening whitening;

    /** Whitened. */
    private final double[][] columns;

    public CovarianceFactor(
            PublishedCovariance covariance,
            CosmologyParameters cosmology,
            List<Parameter> amplitudes,
            List<Row> sample) {
        this.covariance = covariance;
        this.cosmology = cosmology;
        this.amplitudes = amplitudes;
        this.sample = sample;
        rows = sample.size();
        linear.addAll(cosmology.isSpline() ? cosmology.parameters() : List.of());
        linear.addAll(amplitudes);
        columns = new double[SERIES_TERMS + linear.size() + DistanceCurve.SMOOTH_TERMS + 1][rows];
        for (int i = 0; i < rows; i++) {
            fillRow(sample.get(i), i);
        }
        whitening = covariance.whitening(
                sample.stream().mapToInt(Row::index).toArray(),
                sample.stream().mapToDouble(row -> row.supernova.variance()).toArray());
        whitening.apply(columns);
        logPeak = whitening.logPeak();
        products = new double[columns.length][columns.length];
        for (int i = 0; i < columns.length; i++) {
            for (int j = 0; j <= i; j++) {
                products[i][j] = Whitening.dot(columns[i], columns[j], rows);
                products[j][i] = products[i][j];
            }
        }
    }

    /** They are all the likelihood's. */
    @Override
    public List<Parameter> parameters() {
        return List.of();
    }

    @Override
    public double logLikelihood(ParameterValues values) {
        double[] weights = weights(values);
        double chiSquared = 0;
        for (int i = 0; i < weights.length; i++) {
            chiSquared += weights[i] == 0 ? 0 : weights[i] * Whitening.dot(products[i], weights, weights.length);
        }
        return logPeak - chiSquared / 2;
    }

    @Override
    public void differentiate(ParameterValues values, ObjDoubleConsumer<Parameter> derivatives) {
        double[] weights = weights(values);
        int column = SERIES_TERMS;
        for (Parameter parameter : linear) {
            derivatives.accept(parameter, Whitening.dot(products[column++], weights, weights.length));
        }
        if (!cosmology.isSpline()) {
            ModulusScores scores = new ModulusScores(cosmology);
            for (int power = 0; power < scores.moments.length; power++) {
                scores.moments[power] = Whitening.dot(products[column++], weights, weights.length);
            }
            scores.report(values, derivatives);
        }
    }

    @Override
    public Factor over(IntPredicate slots) {
        return new CovarianceFactor(
                covariance,
                cosmology,
                amplitudes,
                sample.stream().filter(row -> slots.test(row.slot)).toList());
    }

    /** Given the others, a row's χ² is (C⁻¹r)ᵢ² / (C⁻¹)ᵢᵢ. */
    @Override
    public IntFunction<double[]> conditionals(List<ParameterValues> values) {
        List<double[]> weights = values.stream().map(this::weights).toList();
        int[] slots = sample.stream().mapToInt(Row::slot).toArray();
        return slot -> {
            double[] unit = new double[rows];
            unit[Arrays.binarySearch(slots, slot)] = 1;
            whitening.apply(new double[][] {unit});
            double precision = Whitening.dot(unit, unit, rows);
            double[] row = Arrays.stream(columns)
                    .mapToDouble(column -> Whitening.dot(unit, column, rows))
                    .toArray();
            return weights.stream()
                    .mapToDouble(each -> -Math.pow(Whitening.dot(row, each, row.length), 2) / precision / 2)
                    .toArray();
        };
    }

    @Override
    public void describe(ObjectNode estimate, Consumer<String> warnings) {
        estimate.put("covariance", covariance.isWhole() ? "whole" : "systematic");
        int freedom = rows - TERMS_IN_CHECK;
        double least = leastChiSquared();
        if (ChiSquared.isTooSmall(least, freedom)) {
            warnings.accept(String.format(
                    Locale.ROOT,
                    "chi2 is only %.3g for these %d distances, so this covariance is far too large for them. Check that the matrix belongs to this table, and is in mag squared",
                    least,
                    rows));
        } else if (ChiSquared.isTooLarge(least, freedom, POOR_FIT_RATIO)) {
            warnings.accept(String.format(
                    Locale.ROOT,
                    "no smooth curve fits these %d distances under this covariance: chi2 is at least %.0f. Check that the"
                            + " matrix belongs to this table, and that their rows are in the same order",
                    rows,
                    least));
        }
    }

    /** By Gaussian elimination. Each amplitude is held by a prior of unit width. */
    private double leastChiSquared() {
        double[][] left = Arrays.stream(products).map(double[]::clone).toArray(double[][]::new);
        int last = left.length - 1;
        int[] free = IntStream.concat(
                        IntStream.range(0, TERMS_IN_CHECK), IntStream.range(SERIES_TERMS, SERIES_TERMS + linear.size()))
                .toArray();
        for (int pivot : free) {
            double[] row = left[pivot].clone();
            // The same prior keeps the series in bounds where the redshifts span too little to fix it.
            row[pivot] += 1;
            for (int i = 0; i <= last; i++) {
                for (int j = 0; j <= last; j++) {
                    left[i][j] -= row[i] * row[j] / row[pivot];
                }
            }
        }
        return left[last][last];
    }

    /** What the columns are multiplied by to make the residuals. */
    private double[] weights(ParameterValues values) {
        double[] weights = new double[products.length];
        double[] series = cosmology.distances(values).series();
        for (int order = 0; order < Math.min(series.length, SERIES_TERMS); order++) {
            weights[order] = -series[order];
        }
        for (int i = 0; i < linear.size(); i++) {
            weights[SERIES_TERMS + i] = -values.of(linear.get(i));
        }
        weights[weights.length - 1] = 1;
        return weights;
    }

    private void fillRow(Row row, int at) {
        double abscissa = row.supernova.abscissa();
        int column = 0;
        for (; column < SERIES_TERMS; column++) {
            columns[column][at] = column < 2
                    ? Math.pow(abscissa, column)
                    : 2 * abscissa * columns[column - 1][at] - columns[column - 2][at];
        }
        for (double weight : cosmology.splineWeights(abscissa)) {
            columns[column++][at] = weight;
        }
        for (double shift : row.shifts) {
            columns[column++][at] = shift;
        }
        for (int power = 0; power < DistanceCurve.SMOOTH_TERMS; power++) {
            columns[column++][at] = Math.pow(abscissa, power);
        }
        columns[column][at] = row.supernova.excess();
    }
}

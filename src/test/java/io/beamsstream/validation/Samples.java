package io.beamsstream.validation;

import io.beamsstream.analysis.Report;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** A posterior's samples, read back from the chain files as a user's own tools would. */
final class Samples {
    private final List<String> names;
    private final List<double[]> rows;

    Samples(Report report) {
        Map<String, String> files = report.chain();
        names = files.get("paramnames")
                .lines()
                .map(line -> line.substring(0, line.indexOf('\t')))
                .toList();
        rows = files.get("txt")
                .lines()
                .map(line -> Arrays.stream(line.split(" ", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .toList();
    }

    /** The posterior mass below a value. */
    double rankOf(String parameter, double value) {
        int column = 2 + names.indexOf(parameter);
        return expectation(row -> row[column] < value ? 1 : 0);
    }

    /** The covariance ellipse of omega_m and omega_lambda, which are the first two parameters. */
    Ellipse ellipse() {
        double x = expectation(row -> row[2]);
        double y = expectation(row -> row[3]);
        return new Ellipse(
                x,
                y,
                expectation(row -> Math.pow(row[2] - x, 2)),
                expectation(row -> (row[2] - x) * (row[3] - y)),
                expectation(row -> Math.pow(row[3] - y, 2)));
    }

    private double expectation(ToDoubleFunction<double[]> quantity) {
        return rows.stream()
                        .mapToDouble(row -> row[0] * quantity.applyAsDouble(row))
                        .sum()
                / rows.stream().mapToDouble(row -> row[0]).sum();
    }

    record Ellipse(double x, double y, double xx, double xy, double yy) {
        /** The squared radii that hold 68.27% and 95.45% of a Gaussian in two dimensions. */
        static final double ONE_SIGMA = 2.296;

        static final double TWO_SIGMA = 6.180;

        double area() {
            return Math.PI * ONE_SIGMA * Math.sqrt(xx * yy - xy * xy);
        }

        /** The squared distance of the mock's true cosmology. */
        double miss() {
            double dx = x - 0.3;
            double dy = y - 0.7;
            return (yy * dx * dx - 2 * xy * dx * dy + xx * dy * dy) / (xx * yy - xy * xy);
        }

        double[][] outline(double squaredRadius) {
            double[][] outline = new double[2][101];
            for (int i = 0; i <= 100; i++) {
                double along = Math.sqrt(squaredRadius) * Math.cos(i * Math.PI / 50);
                double across = Math.sqrt(squaredRadius) * Math.sin(i * Math.PI / 50);
                outline[0][i] = x + Math.sqrt(xx) * along;
                outline[1][i] = y + xy / Math.sqrt(xx) * along + Math.sqrt(yy - xy * xy / xx) * across;
            }
            return outline;
        }
    }
}

package io.beamsstream.lightcurve.grid;

import io.beamsstream.Internal;
import java.nio.file.Path;
import java.util.Arrays;
import org.hipparchus.util.MathArrays;

/** A function given at rising abscissae: linear between them, and constant beyond. */
@Internal
public final class Curve {
    public final double[] xs;
    public final double[] ys;

    public Curve(double[] xs, double[] ys) {
        this.xs = xs;
        this.ys = ys;
    }

    public static Curve read(Path file) {
        double[][] columns = DataFiles.columns(file, 2);
        MathArrays.sortInPlace(columns[0], columns[1]);
        return new Curve(columns[0], columns[1]);
    }

    public double at(double x) {
        int found = Arrays.binarySearch(xs, x);
        if (found >= 0) {
            return ys[found];
        }
        int above = -found - 1;
        if (above == 0 || above == xs.length) {
            return ys[Math.min(above, xs.length - 1)];
        }
        return ys[above - 1] + (ys[above] - ys[above - 1]) * (x - xs[above - 1]) / (xs[above] - xs[above - 1]);
    }

    /** The running integral of this function times x to a power, by trapezia. */
    public Curve integral(int power) {
        double[] sums = new double[xs.length];
        for (int i = 1; i < xs.length; i++) {
            sums[i] = sums[i - 1]
                    + (xs[i] - xs[i - 1])
                            * (ys[i] * Math.pow(xs[i], power) + ys[i - 1] * Math.pow(xs[i - 1], power))
                            / 2;
        }
        return new Curve(xs, sums);
    }

    public double last() {
        return ys[ys.length - 1];
    }
}

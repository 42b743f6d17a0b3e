package io.beamsstream.lightcurve.grid;

import io.beamsstream.Internal;
import java.nio.file.Path;

/** One of a model's functions of rest-frame phase and wavelength. */
@Internal
public final class Surface {
    /** Of a step: files round their axes. */
    private static final double AXIS_TOLERANCE = 0.01;

    public final Axis phases;
    public final Axis wavelengths;

    /** As {@code [wavelength][phase]}, so that a band's integral adds whole rows. */
    public final double[][] values;

    /** Reads rows of phase, wavelength and value, with wavelength running fastest. */
    public Surface(Path file) {
        double[][] columns = DataFiles.columns(file, 3);
        int rows = columns[0].length;
        int perPhase = 1;
        while (perPhase < rows && columns[0][perPhase] == columns[0][0]) {
            perPhase++;
        }
        if (perPhase < 2 || rows % perPhase != 0 || rows / perPhase < 2) {
            throw notAGrid(file);
        }
        phases = new Axis(
                columns[0][0], (columns[0][rows - 1] - columns[0][0]) / (rows / perPhase - 1), rows / perPhase);
        wavelengths = new Axis(columns[1][0], (columns[1][perPhase - 1] - columns[1][0]) / (perPhase - 1), perPhase);
        values = new double[perPhase][phases.size()];
        for (int row = 0; row < rows; row++) {
            if (!(isNode(phases, row / perPhase, columns[0][row])
                    && isNode(wavelengths, row % perPhase, columns[1][row]))) {
                throw notAGrid(file);
            }
            values[row % perPhase][row / perPhase] = columns[2][row];
        }
    }

    /** Bilinear. */
    public double at(double phase, double wavelength) {
        double across = wavelengths.position(wavelength);
        int cell = wavelengths.cell(across);
        return (cell + 1 - across) * linear(values[cell], phases, phase)
                + (across - cell) * linear(values[cell + 1], phases, phase);
    }

    public static double linear(double[] nodes, Axis axis, double value) {
        double position = axis.position(value);
        int cell = axis.cell(position);
        return (cell + 1 - position) * nodes[cell] + (position - cell) * nodes[cell + 1];
    }

    private static boolean isNode(Axis axis, int node, double value) {
        return Math.abs(axis.at(node) - value) < AXIS_TOLERANCE * axis.step();
    }

    private static IllegalArgumentException notAGrid(Path file) {
        return new IllegalArgumentException(file + ": is not a whole, evenly spaced grid of phase and wavelength");
    }
}

package io.beamsstream.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.beamsstream.cosmology.Cosmology;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/** A Hubble diagram with three systematics, written as shifts and as the matrices that they imply. */
public final class CorrelatedSurvey {
    public static final List<String> SYSTEMATICS = List.of("colour", "lowz", "tilt");

    private static final double ALPHA = 0.15;
    private static final double BETA = 3.1;

    public final List<String> rows = new ArrayList<>();
    public final double[] errors;

    /** By systematic, of each distance. */
    private final double[][] shifts;

    private final Path folder;

    public CorrelatedSurvey(Path folder, int count) {
        this.folder = folder;
        Random random = new Random(1);
        errors = new double[count];
        shifts = new double[SYSTEMATICS.size()][count];
        rows.add("id,z,mu,muErr,shift.colour.mB,shift.colour.x1,shift.colour.c,shift.lowz.mu,shift.tilt.mu");
        for (int i = 0; i < count; i++) {
            double z = 0.02 + Math.pow(random.nextDouble(), 2);
            errors[i] = random.nextDouble(0.08, 0.2);
            shifts[0][i] = 0.01 * z + ALPHA * 0.05 - BETA * 0.02 * z;
            shifts[1][i] = z < 0.1 ? 0.05 : 0;
            shifts[2][i] = 0.03 * z * z;
            double mu = Cosmology.FIDUCIAL.distances().modulus(z, z) + errors[i] * random.nextGaussian();
            rows.add("sn%d,%s,%s,%s,%s,0.05,%s,%s,%s"
                    .formatted(i, z, mu, errors[i], 0.01 * z, 0.02 * z, z < 0.1 ? "0.05" : "", shifts[2][i]));
        }
    }

    public Path table() throws IOException {
        return Files.write(folder.resolve("survey.csv"), rows);
    }

    public double[][] covariance(boolean whole) {
        double[][] matrix = new double[errors.length][errors.length];
        for (int i = 0; i < errors.length; i++) {
            for (int j = 0; j < errors.length; j++) {
                for (double[] shift : shifts) {
                    matrix[i][j] += shift[i] * shift[j];
                }
            }
            matrix[i][i] += whole ? errors[i] * errors[i] : 0;
        }
        return matrix;
    }

    /** With eight decimals, as Pantheon+ has. */
    public Path text(String name, double[][] matrix) throws IOException {
        try (Writer out = Files.newBufferedWriter(folder.resolve(name))) {
            out.write(matrix.length + "\n");
            for (double[] row : matrix) {
                for (double entry : row) {
                    out.write(BigDecimal.valueOf(Math.round(entry * 1e8), 8).toPlainString() + "\n");
                }
            }
        }
        return folder.resolve(name);
    }

    /** The upper triangle of the inverse, as DES saves it. */
    public Path npz(String name, double[][] matrix) throws IOException {
        RealMatrix inverse = MatrixUtils.inverse(MatrixUtils.createRealMatrix(matrix));
        int count = matrix.length * (matrix.length + 1) / 2;
        ByteBuffer triangle = ByteBuffer.allocate(count * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < matrix.length; i++) {
            for (int j = i; j < matrix.length; j++) {
                triangle.putFloat((float) inverse.getEntry(i, j));
            }
        }
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(folder.resolve(name)))) {
            array(
                    zip,
                    "nsn",
                    "<i8",
                    1,
                    ByteBuffer.allocate(8)
                            .order(ByteOrder.LITTLE_ENDIAN)
                            .putLong(matrix.length)
                            .array());
            array(zip, "cov", "<f4", count, triangle.array());
        }
        return folder.resolve(name);
    }

    private static void array(ZipOutputStream zip, String name, String type, int length, byte[] data)
            throws IOException {
        String header = "{'descr': '%s', 'fortran_order': False, 'shape': (%d,), }\n".formatted(type, length);
        zip.putNextEntry(new ZipEntry(name + ".npy"));
        zip.write(("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(ISO_8859_1));
        zip.write(data);
    }
}

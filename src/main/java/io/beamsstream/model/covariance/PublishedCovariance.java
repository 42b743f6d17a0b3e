package io.beamsstream.model.covariance;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Sha256;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.matrix.SymmetricMatrix;
import io.beamsstream.catalog.matrix.Whitening;
import io.beamsstream.model.Supernova;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Optional;

/**
 * A covariance of a table's distances, with a row for each of the table's.
 *
 * @param name of its file, for messages
 * @param isWhole false if it holds only systematics, and is added to the objects' own variances
 * @param digest of its numbers and their meaning
 */
@Internal
public record PublishedCovariance(String name, SymmetricMatrix matrix, boolean isWhole, String digest) {
    public static final Setting<Optional<PublishedCovariance>> GIVEN = Setting.<Optional<PublishedCovariance>>ofCommand(
                    Section.SYSTEMATICS, "covariance", Optional.empty())
            .writtenAs(covariance -> covariance.map(PublishedCovariance::digest).orElse("none"));

    public PublishedCovariance {
        if (matrix.isInverse() && !isWhole) {
            throw new IllegalArgumentException(
                    name
                            + ": its diagonal is so large that it must be the inverse of the whole covariance, so give it with --covariance");
        }
    }

    public static PublishedCovariance of(String name, SymmetricMatrix matrix, boolean isWhole) {
        MessageDigest digest = Sha256.start();
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * matrix.size());
        digest.update((byte) ((isWhole ? 1 : 0) + (matrix.isInverse() ? 2 : 0)));
        for (int row = 0; row < matrix.size(); row++) {
            for (int column = 0; column <= row; column++) {
                bytes.putDouble(matrix.get(row, column));
            }
            digest.update(bytes.flip());
            bytes.clear();
        }
        return new PublishedCovariance(name, matrix, isWhole, Sha256.finish(digest));
    }

    /** What one row counts for in the checks of the fit. An inverse gives the error that is left once the other rows are known. */
    public double errorOf(int row) {
        double entry = Math.max(matrix.get(row, row), Supernova.LEAST_VARIANCE);
        return Math.sqrt(matrix.isInverse() ? 1 / entry : entry);
    }

    Whitening whitening(int[] rows, double[] ownVariances) {
        try {
            if (isWhole) {
                return new Whitening(matrix, rows, new double[rows.length]);
            }
            // Systematics alone are singular, and rounding leaves them indefinite, so only the total is factorised.
            for (int i = 0; i < rows.length; i++) {
                if (matrix.get(rows[i], rows[i]) < -SymmetricMatrix.ROUNDING * ownVariances[i]) {
                    throw new TableException("the matrix is not positive definite: the diagonal entry of row "
                            + (rows[i] + 1) + " is " + matrix.get(rows[i], rows[i]));
                }
            }
            return new Whitening(matrix, rows, ownVariances);
        } catch (TableException e) {
            String hint = isWhole && !matrix.isInverse()
                    ? ". If it holds only systematics, give it with --systematic-covariance"
                    : "";
            throw new IllegalArgumentException(name + ": " + e.getMessage() + hint, e);
        }
    }
}

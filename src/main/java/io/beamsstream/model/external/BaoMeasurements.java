package io.beamsstream.model.external;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.matrix.SymmetricMatrix;
import io.beamsstream.catalog.matrix.Whitening;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.rows.TableText;
import io.beamsstream.cosmology.Cosmology;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Distances in units of the sound horizon, from baryon acoustic oscillations.
 *
 * @param numbers these measurements and their covariance as text, to tell them from any others
 */
@Internal
public record BaoMeasurements(List<Distance> distances, Whitening whitening, String numbers) {
    /** The quantities, as Cobaya names them. */
    public enum Kind {
        DM,
        DH,
        DV;

        @Override
        public String toString() {
            return name() + "_over_rs";
        }
    }

    public record Distance(double z, double value, Kind kind) {}

    /** Reads the rows of a file of means: z, the value, and the quantity's name. */
    public static List<Distance> readMeans(InputStream input, Consumer<String> warnings)
            throws IOException, TableException {
        List<Distance> distances = new ArrayList<>();
        List<String> lines = TableText.read(input, warnings).lines().toList();
        for (int line = 0; line < lines.size(); line++) {
            String content = lines.get(line).replaceFirst("#.*", "").strip();
            if (!content.isEmpty()) {
                distances.add(parse(content, line + 1));
            }
        }
        if (distances.isEmpty()) {
            throw new TableException("the file has no measurements");
        }
        return distances;
    }

    public static BaoMeasurements of(List<Distance> distances, SymmetricMatrix covariance) throws TableException {
        StringBuilder all = new StringBuilder(distances.stream()
                .map(each -> each.z + " " + each.value + " " + each.kind)
                .collect(Collectors.joining(" ")));
        for (int row = 0; row < covariance.size(); row++) {
            for (int column = 0; column <= row; column++) {
                all.append(' ').append(covariance.get(row, column));
            }
        }
        return new BaoMeasurements(List.copyOf(distances), Whitening.of(covariance), all.toString());
    }

    private static Distance parse(String row, int line) throws TableException {
        String[] words = row.split("\\s+", -1);
        for (Kind kind : Kind.values()) {
            if (words.length == 3 && kind.toString().equalsIgnoreCase(words[2])) {
                double z = NumberCells.parse(words[0]);
                double value = NumberCells.parse(words[1]);
                if (!(z > 0 && z <= Cosmology.MAX_REDSHIFT && value > 0 && Double.isFinite(value))) {
                    throw new TableException(
                            "line " + line + ": z must be above 0 and at most 3, and the value positive");
                }
                return new Distance(z, value, kind);
            }
        }
        throw new TableException("line %d is %s, but a row is z, a value, and one of %s"
                .formatted(line, UserText.quote(row), Arrays.toString(Kind.values())));
    }
}

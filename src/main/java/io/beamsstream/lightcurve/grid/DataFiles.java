package io.beamsstream.lightcurve.grid;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.rows.Gzip;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.StringTokenizer;
import org.jspecify.annotations.Nullable;

/** The text files of models and bandpasses: words separated by blanks, with # comments, gzipped or not. */
@Internal
public final class DataFiles {
    private DataFiles() {}

    /** The file of that name in a folder, or its gzipped twin, or null. */
    public static @Nullable Path find(Path folder, String name) {
        Path plain = folder.resolve(name);
        Path packed = folder.resolve(name + ".gz");
        return Files.isRegularFile(plain) ? plain : Files.isRegularFile(packed) ? packed : null;
    }

    /** The words of each line. Comments and empty lines have none, so that a list's index is a line's number less one. */
    public static List<List<String>> words(Path file) {
        return words(file, " \t,");
    }

    public static List<List<String>> words(Path file, String separators) {
        try (InputStream raw = Files.newInputStream(file);
                InputStream input = Gzip.unpacked(raw)) {
            return new String(input.readAllBytes(), UTF_8)
                    .replace("\uFEFF", "")
                    .lines()
                    .map(line -> split(line, separators))
                    .toList();
        } catch (IOException e) {
            throw new IllegalArgumentException(file + ": cannot be read (" + e.getMessage() + ")", e);
        }
    }

    /** The first columns of a file of numbers, as {@code [column][row]}. */
    public static double[][] columns(Path file, int count) {
        List<List<String>> lines = words(file);
        int rows = (int) lines.stream().filter(line -> !line.isEmpty()).count();
        double[][] columns = new double[count][rows];
        for (int line = 0, row = 0; line < lines.size(); line++) {
            for (int column = 0; column < count && !lines.get(line).isEmpty(); column++) {
                columns[column][row] = number(file, lines, line, column);
            }
            row += lines.get(line).isEmpty() ? 0 : 1;
        }
        if (rows < 2) {
            throw new IllegalArgumentException(file + ": has fewer than two rows");
        }
        return columns;
    }

    public static double number(Path file, List<List<String>> lines, int line, int column) {
        try {
            double value = column < lines.get(line).size()
                    ? Double.parseDouble(lines.get(line).get(column))
                    : Double.NaN;
            if (Double.isFinite(value)) {
                return value;
            }
        } catch (NumberFormatException notANumber) {
            // Reported below, like a missing one.
        }
        throw new IllegalArgumentException(
                "%s: line %d needs a number in column %d".formatted(file, line + 1, column + 1));
    }

    private static List<String> split(String line, String separators) {
        int comment = line.indexOf('#');
        List<String> words = new ArrayList<>();
        Collections.list(new StringTokenizer(comment < 0 ? line : line.substring(0, comment), separators))
                .forEach(word -> words.add(word.toString()));
        return words;
    }
}

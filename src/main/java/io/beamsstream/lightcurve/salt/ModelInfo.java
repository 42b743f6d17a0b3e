package io.beamsstream.lightcurve.salt;

import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.lightcurve.grid.DataFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The settings of a model's SALT2.INFO or SALT3.INFO, which has a key and its values on each line. */
final class ModelInfo {
    /** They steer SNANA's simulations, or its numerical methods and checks. */
    private static final Set<String> HARMLESS = Set.of(
            "SIGMA_INT", "SEDFLUX_INTERP_OPT", "ERRMAP_BADVAL_ABORT", "COLORLAW_VERSION", "END", "DOCUMENTATION_END");

    final Path file;
    private final List<List<String>> lines;
    private final Map<String, List<Integer>> linesByKey = new LinkedHashMap<>();
    private final Set<String> asked = new HashSet<>(HARMLESS);

    ModelInfo(Path file) {
        this.file = file;
        lines = DataFiles.words(file, " \t");
        boolean documentation = false;
        for (int line = 0; line < lines.size(); line++) {
            String first = lines.get(line).isEmpty() ? "" : lines.get(line).get(0);
            documentation = first.equals("DOCUMENTATION:") || (documentation && !first.equals("DOCUMENTATION_END:"));
            if (!documentation && first.endsWith(":")) {
                linesByKey
                        .computeIfAbsent(first.substring(0, first.length() - 1), unused -> new ArrayList<>())
                        .add(line);
            }
        }
    }

    /** The key's value at this place, from 0. */
    double number(String key, int place, double ifAbsent) {
        List<Integer> found = linesOf(key);
        return found.isEmpty() ? ifAbsent : numberAt(found.get(found.size() - 1), place);
    }

    List<Integer> linesOf(String key) {
        asked.add(key);
        return linesByKey.getOrDefault(key, List.of());
    }

    double numberAt(int line, int place) {
        return DataFiles.number(file, lines, line, place + 1);
    }

    /** There must be a number after it. */
    String wordAt(int line, int place) {
        return lines.get(line).get(place + 1);
    }

    /** The keys that nothing has asked for, unless all their values are zero. */
    List<String> unused() {
        return linesByKey.entrySet().stream()
                .filter(key -> !asked.contains(key.getKey()))
                .filter(key -> key.getValue().stream()
                        .flatMap(line -> lines.get(line).stream().skip(1))
                        .anyMatch(value -> NumberCells.parse(value) != 0))
                .map(Map.Entry::getKey)
                .toList();
    }
}

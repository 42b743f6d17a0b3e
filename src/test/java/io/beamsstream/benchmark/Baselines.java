package io.beamsstream.benchmark;

import io.beamsstream.cli.data.DataCache;
import java.nio.file.Path;

/** Other programs that do the same work. They are not part of the project. */
final class Baselines {
    static final Path FOLDER = DataCache.standard().folder().resolveSibling("reference");

    private Baselines() {}

    /** Each ends its report with the seconds that 1,000 effective samples take. */
    static double lastNumber(String report) {
        return Double.parseDouble(report.strip().substring(report.strip().lastIndexOf(' ')));
    }
}

package io.beamsstream.cli.data;

import io.beamsstream.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The folder that holds downloaded data sets. */
@Internal
public record DataCache(Path folder) {
    public static final String VARIABLE = "BEAMS_DATA_DIR";
    public static final String PROPERTY = "beams.data-dir";

    /** The one that the user has named, or else the one in their own cache folder. */
    public static DataCache standard() {
        String named = System.getProperty(PROPERTY, variable(VARIABLE, ""));
        String caches = variable("XDG_CACHE_HOME", variable("HOME", System.getProperty("user.home", "")) + "/.cache");
        return new DataCache((named.isBlank() ? Path.of(caches, "beams-stream") : Path.of(named))
                .toAbsolutePath()
                .normalize());
    }

    public Path pathOf(PinnedFile file) {
        return folder.resolve(file.name());
    }

    /** The files that are absent, or not the pinned ones. */
    public List<PinnedFile> lacking(DataSet set) throws IOException {
        List<PinnedFile> lacking = new ArrayList<>();
        for (PinnedFile file : set.files()) {
            if (!file.matches(pathOf(file))) {
                lacking.add(file);
            }
        }
        return lacking;
    }

    /** The main files or folder of a data set, whose files are checked first. */
    public List<Path> require(DataSet set) throws IOException {
        List<PinnedFile> lacking = lacking(set);
        if (!lacking.isEmpty()) {
            Path file = pathOf(lacking.get(0));
            throw new IllegalArgumentException(
                    Files.exists(file)
                            ? "%s is not the published file: its checksum differs. Replace it with: beams download %s"
                                    .formatted(file, set)
                            : "the data set %s is not in %s. Fetch it with: beams download %1$s"
                                    .formatted(set, folder));
        }
        return set.pathsIn(folder);
    }

    /** The data set's own path if this one names a data set of that kind, and otherwise itself. */
    public static Path resolve(Path path, DataSet.Kind kind) throws IOException {
        Optional<DataSet> set = DataSet.meantBy(path.toString(), kind);
        return set.isEmpty() ? path : standard().require(set.get()).get(0);
    }

    private static String variable(String name, String fallback) {
        String value = System.getenv(name);
        return value == null || value.isBlank() ? fallback : value;
    }
}

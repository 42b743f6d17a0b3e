package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.data.DataCache;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.cli.data.InputChecksums;
import io.beamsstream.model.settings.InputFiles;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Checks on the files that users name, so that a mistake is reported before the work and not after it. */
@Internal
public final class UserFiles {
    /** More than any table may have, so that its reader is the one to refuse it. */
    private static final int MAX_PIPED_BYTES = (1 << 30) + 1;

    /** What has come through pipes that must be read more than once. */
    private static final Map<Path, byte[]> PIPED = new ConcurrentHashMap<>();

    private UserFiles() {}

    /** Until the result is closed, the files can be opened again and again, even if they are pipes or standard input. */
    public static Closeable keep(List<Path> files) throws IOException {
        for (Path file : files) {
            if (isStandardInput(file) || (!Files.isRegularFile(file) && !Files.isDirectory(file))) {
                try (InputStream input = openOrStandardInput(file)) {
                    PIPED.put(file, input.readNBytes(MAX_PIPED_BYTES));
                }
            }
        }
        return () -> files.forEach(PIPED::remove);
    }

    /** Settings are read once for each option. They may hold secrets, so they get no checksum. */
    static byte[] readSettings(Path file) throws IOException {
        try (InputStream input = openUnrecorded(file)) {
            byte[] bytes = input.readNBytes(MAX_PIPED_BYTES);
            if (!Files.isRegularFile(file)) {
                PIPED.put(file, bytes);
            }
            return bytes;
        }
    }

    static InputStream open(Path file) throws IOException {
        return InputChecksums.watch(file.toString(), openUnrecorded(file));
    }

    private static InputStream openUnrecorded(Path file) throws IOException {
        byte[] piped = PIPED.get(file);
        if (piped != null) {
            return new ByteArrayInputStream(piped);
        }
        if (!Files.exists(file)) {
            throw new IllegalArgumentException(file + ": no such file");
        }
        if (Files.isDirectory(file) || !Files.isReadable(file)) {
            throw new IllegalArgumentException(
                    file + (Files.isDirectory(file) ? ": is a folder" : ": permission denied"));
        }
        // The stream of Files tries to seek, and so does an unbuffered one, which fails on a pipe.
        return new BufferedInputStream(new FileInputStream(file.toFile()));
    }

    static InputFiles inputs(Consumer<String> warnings) {
        return new InputFiles(UserFiles::open, file -> DataCache.resolve(file, DataSet.Kind.BAO), warnings);
    }

    public static InputStream openOrStandardInput(Path file) throws IOException {
        return isStandardInput(file) && !PIPED.containsKey(file)
                ? InputChecksums.watch(nameOf(file), System.in)
                : open(file);
    }

    public static PlainTable readTable(Path file, List<String> expectedColumns, Consumer<String> warnings)
            throws IOException, TableException {
        try (InputStream input = openOrStandardInput(file)) {
            return PlainTable.read(nameOf(file), input, expectedColumns, warnings);
        }
    }

    /** A table that is named twice would replace itself, or count twice under a covariance. */
    static void requireDistinct(List<Path> files) {
        Set<Path> seen = new HashSet<>();
        for (Path file : files) {
            if (!seen.add(file.toAbsolutePath().normalize())) {
                throw new IllegalArgumentException(nameOf(file) + " is named twice");
            }
        }
    }

    public static String nameOf(Path file) {
        return isStandardInput(file) ? "standard input" : file.toString();
    }

    private static boolean isStandardInput(Path file) {
        return file.toString().equals("-");
    }

    public static void requireWritable(Path file, List<Path> inputs) throws IOException {
        Path folder = Objects.requireNonNullElse(file.toAbsolutePath().getParent(), file);
        if (!Files.isDirectory(folder)) {
            throw new IllegalArgumentException("cannot write " + file + ": there is no folder " + folder);
        }
        if (Files.isDirectory(file)
                || (Files.exists(file) && !Files.isWritable(file))
                || (!Files.isWritable(folder) && (!Files.exists(file) || Files.isRegularFile(file)))) {
            throw new IllegalArgumentException("cannot write " + file + ": it is a folder, or permission is denied");
        }
        for (Path input : inputs) {
            if (Files.isRegularFile(file) && Files.exists(input) && Files.isSameFile(file, input)) {
                throw new IllegalArgumentException("will not write " + file + ": it is being read");
            }
        }
    }
}

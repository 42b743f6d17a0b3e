package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.catalog.PlainTable;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.table.TableReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/** Checks on the files that users name, so that a mistake is reported before the work and not after it. */
@Internal
public final class UserFiles {
    private UserFiles() {}

    static InputStream open(Path file) throws IOException {
        if (!Files.exists(file)) {
            throw new IllegalArgumentException(file + ": no such file");
        }
        if (Files.isDirectory(file) || !Files.isReadable(file)) {
            throw new IllegalArgumentException(
                    file + (Files.isDirectory(file) ? ": is a folder" : ": permission denied"));
        }
        return Files.newInputStream(file);
    }

    interface Parser<R> {
        R parse(InputStream input, Consumer<String> warnings) throws IOException, TableException;
    }

    /** Its faults and warnings start with the file's name. */
    static <R> R read(Path file, Consumer<String> warnings, Parser<R> parser) throws IOException, TableException {
        try (InputStream input = open(file)) {
            return TableReader.about(file.toString(), warnings, own -> parser.parse(input, own));
        }
    }

    public static InputStream openOrStandardInput(Path file) throws IOException {
        return isStandardInput(file) ? System.in : open(file);
    }

    public static PlainTable readTable(Path file, List<String> expectedColumns, Consumer<String> warnings)
            throws IOException, TableException {
        try (InputStream input = openOrStandardInput(file)) {
            return PlainTable.read(nameOf(file), input, expectedColumns, warnings);
        }
    }

    public static String nameOf(Path file) {
        return isStandardInput(file) ? "standard input" : file.toString();
    }

    private static boolean isStandardInput(Path file) {
        return file.toString().equals("-");
    }

    static void requireWritable(Path file, Path input) throws IOException {
        Path folder = Objects.requireNonNullElse(file.toAbsolutePath().getParent(), file);
        if (!Files.isDirectory(folder)) {
            throw new IllegalArgumentException("cannot write " + file + ": there is no folder " + folder);
        }
        if (Files.isDirectory(file) || !Files.isWritable(Files.exists(file) ? file : folder)) {
            throw new IllegalArgumentException("cannot write " + file + ": it is a folder, or permission is denied");
        }
        if (Files.exists(file) && Files.exists(input) && Files.isSameFile(file, input)) {
            throw new IllegalArgumentException("will not write " + file + ": it is being read");
        }
    }
}

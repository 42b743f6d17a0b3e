package io.beamsstream.lightcurve.files;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.rows.Gzip;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.jspecify.annotations.Nullable;

/** A tar archive, gzipped or not, as SNANA's folders of light curves are passed around. */
@Internal
public final class Archive {
    private static final Pattern NAME = Pattern.compile("(?i).*\\.(tar|tar\\.gz|tgz)");

    /** It stops a small archive from filling the disk. */
    private static final long MAX_BYTES = 1L << 32;

    private static final int MAX_FILES = 1_000_000;

    @Internal
    public interface Visitor {
        /** The name is relative, and stays within the archive. */
        void file(Path name, InputStream content) throws IOException;
    }

    private Archive() {}

    static boolean is(Path path) {
        return Files.isRegularFile(path)
                && NAME.matcher(DataFileList.nameOf(path)).matches();
    }

    /** Its regular files alone: no link is followed. */
    public static void visit(Path archive, Visitor visitor) throws IOException, TableException {
        long bytes = 0;
        int files = 0;
        try (InputStream raw = Files.newInputStream(archive);
                TarArchiveInputStream tar = new TarArchiveInputStream(Gzip.unpacked(raw))) {
            for (TarArchiveEntry entry = next(tar, archive); entry != null; entry = next(tar, archive)) {
                Path name = Path.of(entry.getName()).normalize();
                bytes += entry.getRealSize();
                if (name.isAbsolute() || name.startsWith("..")) {
                    throw new TableException(
                            archive + ": it has a file outside itself, " + UserText.quote(entry.getName()));
                }
                if (bytes > MAX_BYTES || ++files > MAX_FILES) {
                    throw new TableException(archive + ": it holds over 4 GiB or a million files; unpack it yourself");
                }
                if (entry.isFile() && !entry.isLink() && !entry.isSymbolicLink()) {
                    visitor.file(name, CloseShieldInputStream.wrap(tar));
                }
            }
        } catch (ZipException | InvalidPathException e) {
            throw damaged(archive);
        }
    }

    /** Into an empty folder. The result is the folder that holds its files. */
    static Path unpack(Path archive, Path into) throws IOException, TableException {
        visit(archive, (name, content) -> {
            Path file = into.resolve(name);
            Files.createDirectories(Objects.requireNonNull(file.getParent()));
            Files.copy(content, file, StandardCopyOption.REPLACE_EXISTING);
        });
        for (Path folder = into; ; ) {
            try (Stream<Path> all = Files.list(folder)) {
                List<Path> inside = all.filter(
                                path -> !DataFileList.nameOf(path).startsWith("."))
                        .toList();
                if (inside.size() != 1 || !Files.isDirectory(inside.get(0))) {
                    return folder;
                }
                folder = inside.get(0);
            }
        }
    }

    private static @Nullable TarArchiveEntry next(TarArchiveInputStream tar, Path archive) throws TableException {
        try {
            return tar.getNextEntry();
        } catch (IOException | IllegalArgumentException e) {
            throw damaged(archive);
        }
    }

    private static TableException damaged(Path archive) {
        return new TableException(archive + ": this tar archive is damaged or cut short");
    }
}

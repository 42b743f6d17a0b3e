package io.beamsstream.cli.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One row of the manifest.
 *
 * @param name its path in the cache
 * @param path its path in the repository. One that ends in a slash is a {@link PackedFolder}
 * @param sha256 null if it is not known, which leaves the commit to pin the file
 */
@Internal
public record PinnedFile(
        String name,
        String repository,
        String commit,
        String path,
        @Nullable String sha256,
        String citation) {
    static List<PinnedFile> of(DataSet set) {
        try (InputStream manifest =
                Objects.requireNonNull(PinnedFile.class.getResourceAsStream("/data/manifest.tsv"))) {
            return new String(manifest.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .map(line -> line.split("\t", -1))
                    .filter(row -> List.of(row[0].split(",", -1)).contains(set.toString()))
                    .map(row ->
                            new PinnedFile(row[1], row[2], row[3], row[4], row[5].equals("-") ? null : row[5], row[6]))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Its address on a server that is laid out as GitHub's raw files are. */
    public URI on(URI server) {
        return URI.create(String.join(
                "/", server.toString().replaceFirst("/+$", ""), repository, commit, path.replace("+", "%2B")));
    }

    /** The name of the folder that it packs, or null if it is a file. */
    @Nullable
    String folder() {
        return path.endsWith("/") ? String.valueOf(Path.of(path).getFileName()) : null;
    }

    String checksumOf(Path file) throws IOException {
        String folder = folder();
        return folder == null ? Sha256.of(file) : PackedFolder.sha256(folder, file);
    }

    boolean matches(Path file) throws IOException {
        return Files.isRegularFile(file) && (sha256 == null || sha256.equals(checksumOf(file)));
    }
}

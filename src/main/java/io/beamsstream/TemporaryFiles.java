package io.beamsstream;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Files and folders that must not outlive the process, even when a signal ends it. */
@Internal
public final class TemporaryFiles {
    /** A thread that is still running may add to a folder while it is being emptied. */
    private static final int ATTEMPTS = 5;

    private static final Set<Path> LIVE = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> LIVE.forEach(TemporaryFiles::delete), "temporary-files"));
    }

    private TemporaryFiles() {}

    public static Path folder(String prefix) throws IOException {
        return register(Files.createTempDirectory(prefix));
    }

    public static Path register(Path path) {
        LIVE.add(path);
        return path;
    }

    /** Whatever cannot be deleted now is tried again at the end. */
    public static void delete(Path path) {
        for (int attempt = 0; attempt < ATTEMPTS && Files.exists(path, LinkOption.NOFOLLOW_LINKS); attempt++) {
            try (Stream<Path> all = Files.walk(path)) {
                for (Path each : all.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(each);
                }
            } catch (IOException | UncheckedIOException stillInUse) {
                // The loop tries again.
            }
        }
        if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            LIVE.remove(path);
        }
    }
}

package io.beamsstream.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.TemporaryFiles;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;

/** Files that are written beside their places and then moved there, so that a failure or a signal leaves what was there. */
@Internal
public final class PendingFiles implements Closeable {
    private record Pending(Path target, Path aside, OutputStream output) {}

    private final Map<Path, Pending> files = new LinkedHashMap<>();

    public void append(Path file, String text) throws IOException {
        open(file).write(text.getBytes(UTF_8));
    }

    /** The stream is closed by {@link #finish}. */
    public OutputStream open(Path file) throws IOException {
        Pending pending = files.get(file);
        if (pending == null) {
            // A device or a pipe cannot be replaced, and a link must stay one.
            boolean special = Files.exists(file) && !Files.isRegularFile(file);
            Path target = !special && Files.exists(file) ? file.toRealPath() : file;
            Path aside = special
                    ? target
                    : TemporaryFiles.register(target.resolveSibling(".unfinished-" + UUID.randomUUID()));
            pending = new Pending(target, aside, new BufferedOutputStream(Files.newOutputStream(aside)));
            files.put(file, pending);
            if (!special
                    && Files.exists(target)
                    && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
                Files.setPosixFilePermissions(aside, Files.getPosixFilePermissions(target));
            }
        }
        return pending.output;
    }

    public void finish() throws IOException {
        for (Pending file : files.values()) {
            file.output.close();
        }
        for (Pending file : files.values()) {
            if (!file.aside.equals(file.target)) {
                Files.move(file.aside, file.target, StandardCopyOption.ATOMIC_MOVE);
            }
        }
    }

    /** Removes first, because on a full disk closing fails too. */
    @Override
    public void close() throws IOException {
        files.values().stream()
                .filter(file -> !file.aside.equals(file.target))
                .forEach(file -> TemporaryFiles.delete(file.aside));
        for (Pending file : files.values()) {
            file.output.close();
        }
    }
}

package io.beamsstream.cli.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;

/** Text files that are written aside and then moved into a folder, so that a failure leaves what was there. */
final class PendingFiles implements Closeable {
    private final Path folder;
    private final Path aside;
    private final Map<String, OutputStream> writers = new HashMap<>();

    PendingFiles(Path folder) throws IOException {
        this.folder = folder;
        aside = Files.createTempDirectory(folder, "unfinished-");
    }

    void append(String name, String text) throws IOException {
        append(name, text.getBytes(UTF_8));
    }

    void append(String name, byte[] bytes) throws IOException {
        OutputStream writer = writers.get(name);
        if (writer == null) {
            writer = new java.io.BufferedOutputStream(Files.newOutputStream(aside.resolve(name)));
            writers.put(name, writer);
        }
        writer.write(bytes);
    }

    void finish() throws IOException {
        for (OutputStream writer : writers.values()) {
            writer.close();
        }
        for (String name : writers.keySet()) {
            Files.move(aside.resolve(name), folder.resolve(name), StandardCopyOption.REPLACE_EXISTING);
        }
    }

    /** Removes first, because on a full disk closing fails too. */
    @Override
    public void close() throws IOException {
        for (String name : writers.keySet()) {
            Files.deleteIfExists(aside.resolve(name));
        }
        Files.delete(aside);
        for (OutputStream writer : writers.values()) {
            writer.close();
        }
    }
}

package io.beamsstream.cli.output;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;

/** Text files that are written aside and then moved into a folder, so that a failure leaves what was there. */
final class PendingFiles implements Closeable {
    private final Path folder;
    private final Path aside;
    private final Map<String, Writer> writers = new HashMap<>();

    PendingFiles(Path folder) throws IOException {
        this.folder = folder;
        aside = Files.createTempDirectory(folder, "unfinished-");
    }

    void append(String name, String text) throws IOException {
        Writer writer = writers.get(name);
        if (writer == null) {
            writer = Files.newBufferedWriter(aside.resolve(name));
            writers.put(name, writer);
        }
        writer.write(text);
    }

    void finish() throws IOException {
        for (Writer writer : writers.values()) {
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
        for (Writer writer : writers.values()) {
            writer.close();
        }
    }
}

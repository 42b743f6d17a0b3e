package io.beamsstream.released;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What releases have offered, a line for each thing. A release adds lines, and none is ever changed or removed. */
public final class Released {
    private Released() {}

    public static List<String> lines(String kind) throws IOException {
        return Files.readAllLines(Path.of("src/test/resources/released", kind + ".txt"));
    }
}

package io.beamsstream.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Small files in the forms that users really have. Each must give what base.csv, salt.csv or lc.csv gives. */
public final class Awkward {
    private Awkward() {}

    public static Path file(String name) {
        return Path.of("src/test/resources/awkward", name).toAbsolutePath();
    }

    public static String text(String name) throws IOException {
        return Files.readString(file(name));
    }
}

package io.beamsstream.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Small files in the forms that users really have. Those outside its folders must give what base.csv, salt.csv or lc.csv gives. */
public final class Awkward {
    private Awkward() {}

    public static Path file(String name) {
        return Path.of("src/test/resources/awkward", name).toAbsolutePath();
    }

    public static String text(String name) throws IOException {
        return Files.readString(file(name));
    }

    /** The words of a command, in which each one that names a sample is made that sample's path. */
    public static List<String> words(String arguments) {
        return Stream.of(arguments.strip().split(" +", -1))
                .map(word -> Files.exists(file(word)) ? file(word).toString() : word)
                .toList();
    }
}

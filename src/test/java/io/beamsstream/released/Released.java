package io.beamsstream.released;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.List;
import java.util.Set;

/** What releases have offered, a line for each thing. A release adds lines, and none is ever changed or removed. */
public final class Released {
    private Released() {}

    public static List<String> lines(String kind) throws IOException {
        return Files.readAllLines(file(kind));
    }

    /** With -Drelease, what is offered today joins the list first. */
    public static void assertStillOffered(String kind, Collection<String> offered) throws IOException {
        if (System.getProperty("release") != null) {
            Set<String> held = Set.copyOf(lines(kind));
            Files.write(
                    file(kind),
                    offered.stream()
                            .filter(line -> !held.contains(line))
                            .distinct()
                            .toList(),
                    StandardOpenOption.APPEND);
        }
        assertThat(lines(kind)).as("the released " + kind).isNotEmpty().isSubsetOf(offered);
    }

    private static Path file(String kind) {
        return Path.of("src/test/resources/released", kind + ".txt");
    }
}

package io.beamsstream.cli.output;

import io.beamsstream.Internal;
import java.util.List;
import java.util.stream.Collectors;

/** Words as a shell would take them. */
@Internal
public final class Shell {
    private Shell() {}

    public static String quote(List<String> words) {
        return words.stream()
                .map(word -> word.matches("[\\w./=+,:-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
    }
}

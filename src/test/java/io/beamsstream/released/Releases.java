package io.beamsstream.released;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The distributions of earlier releases. Each is built once from the git history, and kept where a clean build leaves it. */
public final class Releases {
    private static final Path CACHE = Path.of(
            System.getenv().getOrDefault("XDG_CACHE_HOME", System.getProperty("user.home") + "/.cache"),
            "beams-stream-releases");

    /** It takes its name last, so that an interrupted build is not taken for a whole one. */
    private static final String BUILD = """
            set -e
            git archive "$0" | tar x -C "$1"
            cd "$1"
            MAVEN_OPTS=-XX:TieredStopAtLevel=1 ./mvnw --batch-mode --quiet -Dquick -Dmaven.test.skip package
            cp target/beams-stream-*.tar.gz "$2.$$"
            mv "$2.$$" "$2"
            """;

    private Releases() {}

    public static Path launcherOf(String commit) throws IOException {
        Path distribution = Files.createDirectories(CACHE).resolve(commit + ".tar.gz");
        if (!Files.exists(distribution)) {
            // No package can supply a history, so this is a skip under CI too.
            assumeTrue(
                    Needs.succeeds("git", "cat-file", "-e", commit + "^{commit}"),
                    "this test needs git, and a clone that has the commit " + commit + ": run git fetch --unshallow");
            Path source = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "release-");
            Needs.output(List.of("sh", "-c", BUILD, commit, source, distribution));
        }
        return BeamsProcess.unpack(distribution).resolve("bin/beams");
    }
}

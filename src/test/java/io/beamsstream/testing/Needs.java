package io.beamsstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import io.beamsstream.cli.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;

/** What tests need besides a JDK. A test that lacks something is skipped with a message, or fails under CI. */
public final class Needs {
    /** Debian's own, which is the one that sees Debian's Python packages. */
    private static final String PYTHON = "/usr/bin/python3";

    private Needs() {}

    public static void require(boolean present, String what) {
        if (!present) {
            String message = "this test needs " + what;
            if ("true".equals(System.getenv("CI"))) {
                throw new AssertionError(message);
            }
            System.err.println("Skipped: " + message);
            abort(message);
        }
    }

    public static boolean succeeds(String... command) {
        try {
            return new ProcessBuilder(command)
                            .redirectErrorStream(true)
                            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                            .start()
                            .onExit()
                            .join()
                            .exitValue()
                    == 0;
        } catch (IOException notInstalled) {
            return false;
        }
    }

    /** Runs a script that imports a module, and returns what it prints. */
    public static String python(String module, Object... scriptAndArguments) {
        require(succeeds(PYTHON, "-c", "import " + module), "the package python3-" + module);
        return output(PYTHON, Cli.words(scriptAndArguments));
    }

    /** The standard output of a command that must succeed. */
    public static String output(Object... command) {
        try {
            Process process = new ProcessBuilder(Cli.words(command))
                    .redirectError(ProcessBuilder.Redirect.INHERIT)
                    .start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.onExit().join().exitValue()).as(output).isZero();
            return output;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

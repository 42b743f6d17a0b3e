package io.beamsstream.cli.output;

import io.beamsstream.Internal;
import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;

/** Where a command's words go: results to standard output, and everything else to standard error. */
@Internal
public record Terminal(PrintWriter out, PrintWriter err) {
    /** Set by the launcher, because Java cannot ask whether standard error is a terminal. */
    private static final boolean INTERACTIVE = Boolean.getBoolean("stderr.terminal");

    private static final String CLEAR_LINE = "\r\033[K";

    public static Terminal of(CommandSpec command) {
        return new Terminal(
                command.commandLine().getOut(), command.commandLine().getErr());
    }

    public void note(String message) {
        progress("");
        err.println(message);
        err.flush();
    }

    public void warn(String message) {
        note("warning: " + message);
    }

    /** Overwrites the last progress line; does nothing unless a person is watching. */
    public void progress(String line) {
        if (INTERACTIVE) {
            err.print(CLEAR_LINE + line);
            err.flush();
        }
    }

    /** A print writer keeps its failures, such as a full disk, to itself until asked. */
    public void checkOutput() throws IOException {
        if (out.checkError()) {
            throw new IOException("cannot write to standard output");
        }
    }
}

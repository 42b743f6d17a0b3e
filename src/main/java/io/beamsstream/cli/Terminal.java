package io.beamsstream.cli;

import java.io.IOException;
import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;

/** Where a command's words go: results to standard output, and everything else to standard error. */
record Terminal(PrintWriter out, PrintWriter err) {
    /** Set by the launcher, because Java cannot ask whether standard error is a terminal. */
    private static final boolean INTERACTIVE = Boolean.getBoolean("stderr.terminal");

    private static final String CLEAR_LINE = "\r\033[K";

    static Terminal of(CommandSpec command) {
        return new Terminal(
                command.commandLine().getOut(), command.commandLine().getErr());
    }

    void note(String message) {
        progress("");
        err.println(message);
        err.flush();
    }

    void warn(String message) {
        note("warning: " + message);
    }

    /** Overwrites the last progress line; does nothing unless a person is watching. */
    void progress(String line) {
        if (INTERACTIVE) {
            err.print(CLEAR_LINE + line);
            err.flush();
        }
    }

    /** A print writer keeps its failures, such as a full disk, to itself until asked. */
    void checkOutput() throws IOException {
        if (out.checkError()) {
            throw new IOException("cannot write to standard output");
        }
    }
}

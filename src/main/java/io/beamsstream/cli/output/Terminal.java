package io.beamsstream.cli.output;

import io.beamsstream.Internal;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.function.Consumer;
import picocli.CommandLine.Model.CommandSpec;

/** Where a command's words go: results to standard output, and everything else to standard error. */
@Internal
public record Terminal(PrintWriter out, PrintWriter err, Consumer<String> transcript) {
    /** Set by the launcher, because Java cannot ask whether standard error is a terminal. */
    private static final boolean INTERACTIVE = Boolean.getBoolean("stderr.terminal");

    private static final String CLEAR_LINE = "\r\033[K";

    private static final int WIDTH = 80;

    public Terminal(PrintWriter out, PrintWriter err) {
        this(out, err, note -> {});
    }

    public static Terminal of(CommandSpec command) {
        return new Terminal(
                command.commandLine().getOut(), command.commandLine().getErr());
    }

    /** The same, with a copy of each note and warning going to the given place. */
    public Terminal copyingTo(Consumer<String> copies) {
        return new Terminal(out, err, copies);
    }

    public void note(String message) {
        transcript.accept(message);
        err.println(INTERACTIVE ? CLEAR_LINE + message : message);
        err.flush();
    }

    public void warn(String message) {
        note("warning: " + message);
    }

    /** It shows nothing unless a person is watching. */
    public ProgressLine startProgress(String title) {
        return new ProgressLine(title, this::progress, INTERACTIVE);
    }

    /** Overwrites the last progress line; does nothing unless a person is watching. */
    private void progress(String line) {
        if (INTERACTIVE) {
            // A line that wrapped could not be overwritten.
            err.print(CLEAR_LINE + (line.length() < WIDTH ? line : "..." + line.substring(line.length() - WIDTH + 4)));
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

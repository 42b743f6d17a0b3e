package io.beamsstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.catalog.TableException;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The {@code beams} command. Quarkus is started only by the commands that serve, which keeps the others quick. */
@QuarkusMain
@Command(
        name = "beams",
        description = "Live supernova cosmology on Kafka, by BEAMS. Try 'beams demo'.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 110,
        subcommands = {
            DemoCommand.class,
            ServeCommand.class,
            BrokerCommand.class,
            ReplayCommand.class,
            FitCommand.class,
            SimulateCommand.class,
            CommandLine.HelpCommand.class
        },
        footer = "%nExit status: 0 done, 2 bad usage or input, 1 anything else.")
public final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        System.exit(run(writerTo(FileDescriptor.out), writerTo(FileDescriptor.err), arguments));
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        int status = parser(new Main())
                .setOut(out)
                .setErr(err)
                .setParameterExceptionHandler(Main::explainUsage)
                .setExecutionExceptionHandler((failure, command, parsed) -> explainFailure(failure, command))
                .execute(arguments);
        out.flush();
        err.flush();
        return status;
    }

    static CommandLine parser(Object command) {
        // A file may well be named @something, and the last of a repeated option wins, as in most tools.
        return new CommandLine(command)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true);
    }

    private static int explainUsage(ParameterException mistake, String[] arguments) {
        CommandLine command = mistake.getCommandLine();
        if (arguments.length == 0) {
            command.usage(command.getErr());
        } else {
            // For an enum, picocli lists every value twice.
            command.getErr()
                    .println("error: "
                            + String.valueOf(mistake.getMessage()).replaceAll("\\b[A-Z_0-9]+, (?=[a-z])", ""));
            CommandLine.UnmatchedArgumentException.printSuggestions(mistake, command.getErr());
            command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return ExitCode.USAGE;
    }

    private static int explainFailure(Exception failure, CommandLine command) throws Exception {
        boolean badInput = failure instanceof TableException || failure instanceof IllegalArgumentException;
        if (!badInput && !(failure instanceof IOException)) {
            throw failure;
        }
        command.getErr().println("error: " + failure.getMessage());
        return badInput ? ExitCode.USAGE : ExitCode.SOFTWARE;
    }

    private static PrintWriter writerTo(FileDescriptor stream) {
        return new PrintWriter(new OutputStreamWriter(new FileOutputStream(stream), UTF_8), true);
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"beams-stream " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}

package io.beamsstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.commands.BiascorCommand;
import io.beamsstream.cli.commands.BrokerCommand;
import io.beamsstream.cli.commands.CheckCommand;
import io.beamsstream.cli.commands.CompletionCommand;
import io.beamsstream.cli.commands.DemoCommand;
import io.beamsstream.cli.commands.DownloadCommand;
import io.beamsstream.cli.commands.ExportCommand;
import io.beamsstream.cli.commands.FitCommand;
import io.beamsstream.cli.commands.InspectCommand;
import io.beamsstream.cli.commands.LightCurvesCommand;
import io.beamsstream.cli.commands.LoadCommand;
import io.beamsstream.cli.commands.MatchCommand;
import io.beamsstream.cli.commands.ReplayCommand;
import io.beamsstream.cli.commands.ServeCommand;
import io.beamsstream.cli.commands.SimulateCommand;
import io.beamsstream.cli.commands.StatusCommand;
import io.beamsstream.cli.options.Configuration;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** The {@code beams} command. Quarkus is started only by the commands that serve, which keeps the others quick. */
@QuarkusMain
@Command(
        name = "beams",
        description = "Live supernova cosmology on Kafka, by BEAMS. Try 'beams demo'.",
        mixinStandardHelpOptions = true,
        versionProvider = Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        commandListHeading = "%nCommands:%n",
        abbreviateSynopsis = true,
        usageHelpWidth = 110,
        footer = "%nExit status: 0 done, 2 bad usage or input, 1 anything else.")
public final class Main implements CommandWords.Run {
    private static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            DownloadCommand.class,
            ServeCommand.class,
            CheckCommand.class,
            StatusCommand.class,
            BrokerCommand.class,
            ReplayCommand.class,
            FitCommand.class,
            BiascorCommand.class,
            SimulateCommand.class,
            LightCurvesCommand.class,
            MatchCommand.class,
            InspectCommand.class,
            LoadCommand.class,
            ExportCommand.class,
            CompletionCommand.class,
            CommandLine.HelpCommand.class);

    private final @Nullable ParseResult original;

    private Main(@Nullable ParseResult original) {
        this.original = original;
    }

    /** For picocli. */
    private Main() {
        this(null);
    }

    public static void main(String[] arguments) {
        System.exit(run(writerTo(FileDescriptor.out), writerTo(FileDescriptor.err), arguments));
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        return new Main().execute(out, err, arguments);
    }

    @Internal
    @Override
    public @Nullable ParseResult original() {
        return original;
    }

    private int execute(PrintWriter out, PrintWriter err, String... arguments) {
        int status = CommandParser.of(this, commandsFor(arguments))
                .setOut(out)
                .setErr(err)
                .setExecutionStrategy(Main::dispatch)
                .setParameterExceptionHandler(Main::explainUsage)
                .setExecutionExceptionHandler((failure, command, parsed) -> explainFailure(failure, command))
                .execute(arguments);
        out.flush();
        err.flush();
        return status;
    }

    private static int dispatch(ParseResult parsed) {
        Integer help = CommandLine.executeHelpRequest(parsed);
        if (help != null) {
            return help;
        }
        CommandLine parser = parsed.commandSpec().commandLine();
        Optional<List<String>> speltOut = Optional.empty();
        if (parsed.hasSubcommand()) {
            try {
                Configuration.requireKnownKeys(parsed.subcommand().commandSpec(), Main::parser);
                speltOut = CommandWords.withDataSet(parsed.subcommand());
            } catch (IOException | IllegalArgumentException e) {
                throw new CommandLine.ExecutionException(parser, e.getMessage(), e);
            }
        }
        return speltOut.map(words -> new Main(parsed.subcommand())
                        .execute(parser.getOut(), parser.getErr(), words.toArray(String[]::new)))
                .orElseGet(() -> new CommandLine.RunLast().execute(parsed));
    }

    /** With every command. */
    @Internal
    public static CommandLine parser() {
        return CommandParser.of(new Main(), COMMANDS);
    }

    /** Setting up the others would take a tenth of a second. They are all needed for help and completion, and to suggest one. */
    private static List<Class<?>> commandsFor(String[] arguments) {
        for (Class<?> command : COMMANDS) {
            Command about = command.getAnnotation(Command.class);
            if (arguments.length > 0
                    && !about.helpCommand()
                    && command != CompletionCommand.class
                    && about.name().equals(arguments[0])) {
                return List.of(command);
            }
        }
        return COMMANDS;
    }

    private static int explainUsage(ParameterException mistake, String[] arguments) {
        CommandLine command = mistake.getCommandLine();
        if (arguments.length == 0) {
            command.usage(command.getErr());
        } else {
            command.getErr().println("error: " + mistake.getMessage());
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
}

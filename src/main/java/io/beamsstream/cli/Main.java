package io.beamsstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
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
import io.beamsstream.cli.commands.ReplayCommand;
import io.beamsstream.cli.commands.ServeCommand;
import io.beamsstream.cli.commands.SimulateCommand;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.SurveyOptions;
import io.beamsstream.model.ContaminantForm;
import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IHelpSectionRenderer;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The {@code beams} command. Quarkus is started only by the commands that serve, which keeps the others quick. */
@QuarkusMain
@Command(
        name = "beams",
        description = "Live supernova cosmology on Kafka, by BEAMS. Try 'beams demo'.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        commandListHeading = "%nCommands:%n",
        abbreviateSynopsis = true,
        usageHelpWidth = 110,
        footer = "%nExit status: 0 done, 2 bad usage or input, 1 anything else.")
public final class Main {
    @Internal
    public static final List<Class<?>> COMMANDS = List.of(
            DemoCommand.class,
            DownloadCommand.class,
            ServeCommand.class,
 CheckCommand.class,
            BrokerCommand.class,
            ReplayCommand.class,
            FitCommand.class,
            SimulateCommand.class,
            LightCurvesCommand.class,
            InspectCommand.class,
            LoadCommand.class,
            ExportCommand.class,
            CompletionCommand.class,
            CommandLine.HelpCommand.class);

    /** The command as the user gave it, if this run is of the same with a data set's name spelt out. */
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
    public static String version() {
        return "beams-stream " + Main.class.getPackage().getImplementationVersion();
    }

    static ParseResult asTyped(CommandSpec command) {
        return command.root().userObject() instanceof Main main && main.original != null
                ? main.original
                : command.commandLine().getParseResult();
    }

    private int execute(PrintWriter out, PrintWriter err, String... arguments) {
        int status = parser(this, commandsFor(arguments))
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
                Configuration.requireKnownKeys(parsed.subcommand().commandSpec());
                speltOut = CommandWords.withDataSet(parsed.subcommand());
            } catch (IOException | IllegalArgumentException e) {
                throw new CommandLine.ExecutionException(parser, e.getMessage(), e);
            }
        }
        return speltOut.map(words -> new Main(parsed.subcommand())
                        .execute(parser.getOut(), parser.getErr(), words.toArray(String[]::new)))
                .orElseGet(() -> new CommandLine.RunLast().execute(parsed));
    }

    @Internal
    public static CommandLine parser(Object command) {
        return parser(command, List.of());
    }

    @Internal
    public static CommandLine parser(Object command, List<Class<?>> subcommands) {
        CommandLine parser = new CommandLine(command);
        subcommands.forEach(parser::addSubcommand);
        Map<String, IHelpSectionRenderer> sections = new HashMap<>(parser.getHelpSectionMap());
        sections.put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, new GroupedOptionList());
        parser.setHelpSectionMap(sections);
        // A file may well be named @something, and the last of a repeated option wins, as in most tools.
        return parser.registerConverter(SimulateCommand.Model.class, oneOf(SimulateCommand.Model.values()))
                .registerConverter(ContaminantForm.class, oneOf(ContaminantForm.values()))
                
                .registerConverter(SurveyOptions.Role.class, oneOf(SurveyOptions.Role.values()))
                .registerConverter(SamplerSpec.Method.class, oneOf(SamplerSpec.Method.values()))
                .registerConverter(TableOptions.Distance.class, oneOf(TableOptions.Distance.values()))
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true);
    }

    /** Setting up the others would take a tenth of a second. They are all needed for help, and to suggest one. */
    private static List<Class<?>> commandsFor(String[] arguments) {
        for (Class<?> command : COMMANDS) {
            Command about = command.getAnnotation(Command.class);
            if (arguments.length > 0 && !about.helpCommand() && about.name().equals(arguments[0])) {
                return List.of(command);
            }
        }
        return COMMANDS;
    }

    /** Goes by the names that users see, where picocli's own would list the constants too. */
    private static <T> ITypeConverter<T> oneOf(T[] choices) {
        return text -> Arrays.stream(choices)
                .filter(choice -> choice.toString().equalsIgnoreCase(text.strip()))
                .findFirst()
                .orElseThrow(
                        () -> new TypeConversionException("'" + text + "' is not one of " + Arrays.toString(choices)));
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

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {version()};
        }
    }
}

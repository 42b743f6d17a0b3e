package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.cli.output.Terminal;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

@Command(
        name = "completion",
        description = "Print a script that completes commands, options and their values in Bash and Zsh.",
        footer = "%nTo use it, add this line to ~/.bashrc or ~/.zshrc:%n  source <(beams completion)")
@Internal
public final class CompletionCommand implements Callable<Integer> {
    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException {
        Terminal terminal = Terminal.of(command);
        CommandLine parser = command.root().commandLine();
        parser.getSubcommands().values().forEach(each -> labelChoicesByName(each.getCommandSpec()));
        terminal.out().print(AutoComplete.bash("beams", parser));
        terminal.checkOutput();
        return 0;
    }

    /** Picocli's script keeps an option's choices under its label, which several of ours share. */
    private static void labelChoicesByName(CommandSpec command) {
        for (OptionSpec option : List.copyOf(command.options())) {
            if (option.completionCandidates() != null) {
                String label = option.longestName().substring(2);
                command.remove(option)
                        .addOption(option.toBuilder().paramLabel(label).build());
            }
        }
    }
}

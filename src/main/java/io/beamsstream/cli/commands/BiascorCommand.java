package io.beamsstream.cli.commands;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.biascor.Simulation;
import io.beamsstream.catalog.TableException;
import io.beamsstream.cli.CommandWords;
import io.beamsstream.cli.options.AnalysisOptions;
import io.beamsstream.cli.options.BiasCorrections;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.TableArguments;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.biascor.BiasCorrection;
import io.beamsstream.model.biascor.Biascor;
import io.beamsstream.model.biascor.CorrectionFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "biascor",
        description =
                "Learn what an analysis gets wrong on a survey's simulation, and print that correction as JSON, for --biascor.",
        defaultValueProvider = Configuration.class,
        footer = Configuration.HELP
                + " It takes the options of fit, but the correction does not depend on the cosmology, other probes, systematics, blinding or the sampler."
                + "%n%nExample:%n  beams biascor sim-*.FITRES --likelihood population --cut 'x1ERR<1' > biascor.json")
@Internal
public final class BiascorCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "SIMULATION",
            arity = "1..*",
            description = "Tables with the truth in their columns, or their folder. " + TableArguments.FORMATS)
    List<Path> paths = new ArrayList<>();

    @Mixin
    Configuration.FileOption configuration;

    @Mixin
    TableArguments tableArguments;

    @Mixin
    AnalysisOptions options;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException, TableException {
        CommandWords.noteConfigured(command);
        Terminal terminal = Terminal.of(command);
        options.keepOnlyUncorrectedMain(terminal::note);
        List<AnalysisSpec> analyses = options.perhapsWithoutSubsurveys(terminal::warn);
        tableArguments.suit(analyses);
        List<Path> tables = new ArrayList<>();
        for (Path path : paths) {
            tables.addAll(Biascor.filesOf(path));
        }
        Simulation simulation = new Simulation(AnalysisSpec.cutFields(analyses));
        tableArguments.readInto(simulation, tables, analyses, true, terminal);
        AnalysisSpec spec = options.withDepthsFrom(simulation.catalog, tables.get(0), analyses, terminal::note)
                .get(0);
        try (Evaluator evaluator = new Evaluator(options.threads())) {
            BiasCorrection correction = BiasCorrections.learn(simulation, spec, evaluator, terminal);
            if (spec.isMixture() && correction.memberships() == null) {
                terminal.warn(correction.withoutMemberships());
            }
            terminal.out().println(CorrectionFile.write(correction));
        }
        terminal.checkOutput();
        return 0;
    }
}

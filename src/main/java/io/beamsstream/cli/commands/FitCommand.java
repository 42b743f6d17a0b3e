package io.beamsstream.cli.commands;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Inference;
import io.beamsstream.analysis.JsonText;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.SamplerSpec;
import io.beamsstream.analysis.posterior.SamplingContext;
import io.beamsstream.analysis.sample.NamedFields;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions.Probability;
import io.beamsstream.catalog.condition.NameCheck;
import io.beamsstream.catalog.table.ColumnUse;
import io.beamsstream.catalog.table.TableReader;
import io.beamsstream.cli.CommandWords;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.Version;
import io.beamsstream.cli.data.InputChecksums;
import io.beamsstream.cli.options.AnalysisOptions;
import io.beamsstream.cli.options.BiasCorrections;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.options.CovarianceOptions;
import io.beamsstream.cli.options.FitOutputs;
import io.beamsstream.cli.options.TableArguments;
import io.beamsstream.cli.options.UserFiles;
import io.beamsstream.cli.output.EstimateText;
import io.beamsstream.cli.output.ProgressLine;
import io.beamsstream.cli.output.RowCounts;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.model.Evaluator;
import io.beamsstream.model.Standardisation;
import io.beamsstream.model.biascor.Biascor;
import io.beamsstream.model.distance.DistanceForm;
import io.beamsstream.model.settings.Settings;
import io.beamsstream.model.systematics.Systematics;
import io.beamsstream.web.ReportPage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "fit",
        description = "Fit tables with the service's engine, and no Kafka.",
        defaultValueProvider = Configuration.class,
        footer =
                Configuration.HELP
                        + "%n%nExamples:%n  beams fit des --cosmology flat-wcdm --report des.html%n  beams simulate --count 5000 | beams fit - --cosmology flat-lcdm")
@Internal
public final class FitCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "TABLE",
            arity = "1..*",
            description = TableArguments.FORMATS + TableArguments.OR_NAME + " Several may have different columns.")
    List<Path> files = List.of();

    @OptionGroup(Heading.OUTPUT)
    @Option(names = "--json", description = "Print each analysis's estimate as one line of JSON.")
    boolean json;

    @OptionGroup(Heading.SAMPLER)
    @Option(
            names = "--sampler",
            paramLabel = "METHOD",
            description = "smc, or metropolis for a plain chain as an independent check. Default: ${DEFAULT-VALUE}.")
    SamplerSpec.Method method = SamplerSpec.Method.SMC;

    @Mixin
    Configuration.FileOption configuration;

    @Mixin
    FitOutputs outputs;

    @Mixin
    TableArguments tableArguments;

    @Mixin
    CovarianceOptions covariance;

    @Mixin
    AnalysisOptions options;

    @Spec
    CommandSpec command;

    @Override
    public Integer call() throws IOException, TableException {
        CommandWords.noteConfigured(command);
        try (InputChecksums checksums = InputChecksums.start(outputs.hasReport())) {
            fit(checksums);
        }
        return 0;
    }

    private void fit(InputChecksums checksums) throws IOException, TableException {
        List<String> messages = new ArrayList<>();
        Terminal terminal = Terminal.of(command).copyingTo(messages::add);
        covariance.applyTo(options);
        outputs.applyTo(options);
        List<AnalysisSpec> analyses = options.perhapsWithoutSubsurveys(terminal::warn);
        covariance.requireSuitable(analyses);
        SamplerSpec sampler = options.sampler(method, 0, null);
        if (method != SamplerSpec.Method.SMC
                && analyses.stream().anyMatch(spec -> !spec.rivals().isEmpty())) {
            throw new IllegalArgumentException(
                    "comparing contaminant forms needs their evidence, which only --sampler smc gives");
        }
        outputs.requireWritable(
                analyses,
                Stream.concat(FitOutputs.inputsOf(command, "--report").stream(), options.files().stream())
                        .toList());

        FitTable table = read(analyses, terminal);
        Catalog catalog = table.catalog;
        if (table.columns.stream().allMatch(ColumnUse::isBinned)) {
            terminal.note("These are BBC's bins, so their errors are taken as total.");
            options.set(DistanceForm.TOTAL_ERRORS, true);
            analyses = options.perhapsWithoutSubsurveys(warning -> {});
        }
        analyses = options.withDepthsFrom(catalog, files.get(0), analyses, terminal::note);
        analyses = BiasCorrections.learnFor(analyses, tableArguments, options.threads(), terminal);
        RowCounts rows = RowCounts.of(
                table.rows, catalog, AnalysisDefinition.of(analyses.get(0)).rules());
        terminal.note((rows.used() == 0 ? "No object was used. " : "") + rows);
        for (int i = 0; i < files.size(); i++) {
            terminal.note((files.size() > 1 ? UserFiles.nameOf(files.get(i)) + ": " : "") + table.columns.get(i));
        }
        if (table.readsInverse()) {
            terminal.note(
                    "The matrix is taken as the inverse of the covariance, since its diagonal is mostly above 1.");
        }
        if (table.columns.stream().anyMatch(ColumnUse::redshiftErrorHoldsVelocity)
                && analyses.stream().anyMatch(FitCommand::addsPeculiarVelocity)) {
            terminal.warn(
                    "SNANA's zHDERR already holds the error of the peculiar velocity, VPECERR, and the fit adds one again."
                            + " Give --peculiar-velocity 0 to count it once");
        }
        if (!catalog.systematics().isEmpty()
                && analyses.stream()
                        .allMatch(spec -> spec.get(Systematics.PATTERNS).isEmpty())) {
            terminal.warn("the table's shifts are not used. Name them with --systematic, as in --systematic '*'");
        }

        try (Evaluator evaluator = new Evaluator(options.threads())) {
            terminal.note(evaluator.description());
            List<Report> reports;
            try (ProgressLine progress = terminal.startProgress("Fitting")) {
                Inference inference = new Inference(
                        table.definitions(analyses),
                        new SamplingContext(sampler, evaluator, null, new FitProgress(progress, analyses)),
                        catalog,
                        Map.of());
                inference.settle();
                reports = inference.reports(1, null);
            }
            print(reports, rows, terminal);
            outputs.write(
                    reports,
                    catalog,
                    evaluator,
                    new ReportPage.Provenance(
                            dataName(),
                            CommandWords.toRepeat(command) + options.blinding.toRepeat(),
                            Version.text(),
                            checksums.byName(),
                            messages));
        }
        terminal.checkOutput();
    }

    private String dataName() {
        return files.stream()
                .map(file -> String.valueOf(Path.of(UserFiles.nameOf(file)).getFileName()))
                .collect(Collectors.joining(", "));
    }

    private static boolean addsPeculiarVelocity(AnalysisSpec spec) {
        return !spec.get(DistanceForm.TOTAL_ERRORS) && spec.get(Standardisation.PECULIAR_VELOCITY) > 0;
    }

    private FitTable read(List<AnalysisSpec> analyses, Terminal terminal) throws IOException, TableException {
        Set<String> cutFields = AnalysisSpec.cutFields(analyses);
        Probability probability = AnalysisSpec.probabilityFor(analyses);
        tableArguments.suit(analyses);
        var wanted = new TableArguments.Wanted(probability, !cutFields.isEmpty(), covariance.needsErrors())
                .sharing(analyses.stream()
                        .anyMatch(spec -> !spec.settings().agreesWith(Settings.DEFAULTS, Biascor.SETTING)));
        TableReader.Result table = tableArguments.read(files, wanted, options.variants(), terminal);
        analyses.forEach(spec -> requireNamedFields(spec, table.detections()));
        return new FitTable(table, cutFields, covariance);
    }

    private void print(List<Report> reports, RowCounts rows, Terminal terminal) {
        for (Report report : reports) {
            EstimateText.warnings(report.estimate()).forEach(terminal::warn);
            if (json) {
                ObjectNode estimate = report.estimate().deepCopy();
                estimate.set("contaminants", report.contaminants());
                if (report.analysis().equals(AnalysisSpec.MAIN)) {
                    estimate.set("rows", rows.toJson());
                }
                terminal.out().println(JsonText.line(estimate));
            } else {
                terminal.out().println();
                EstimateText.table(report).forEach(terminal.out()::println);
            }
        }
    }

    /** A misspelt field would otherwise cut every row. */
    private void requireNamedFields(AnalysisSpec spec, List<Detection> rows) {
        NameCheck names = NamedFields.check(spec.settings());
        rows.forEach(names::see);
        if (!names.unknownFields().isEmpty()) {
            throw new IllegalArgumentException(
                    UserFiles.nameOf(files.get(0)) + ": " + String.join(". ", names.unknownFields()));
        }
    }
}

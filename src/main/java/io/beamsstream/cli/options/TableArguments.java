package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.biascor.Simulation;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.BySurvey;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.table.TableReader;
import io.beamsstream.catalog.table.TableSet;
import io.beamsstream.catalog.table.Variant;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.lightcurve.files.Conventions;
import io.beamsstream.lightcurve.files.LightCurveReader;
import io.beamsstream.model.LikelihoodForm;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a table. */
@Internal
@OptionGroup(Heading.TABLE)
public final class TableArguments {
    public static final String FORMATS =
            "CSV, SNANA FITRES, ECSV, JSON Lines, FITS, VOTable, MRT, IPAC or Parquet, gzipped or not; - for standard input.";
    public static final String OR_NAME = " Or the name of a data set that download has fetched, such as des.";

    @Option(
            names = "--column",
            paramLabel = "FIELD=NAME",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Read a field from this column, as in pIa=PROB_SNNV19; from the first of several that a row has, as in pIa=A,B; or give a constant. Repeatable.")
    Map<String, String> columns = new LinkedHashMap<>();

    @Option(
            names = "--confirmed-surveys",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            description = "Surveys whose objects are all confirmed Ia, as in 5,63,64.")
    List<String> confirmedSurveys = new ArrayList<>();

    @Option(
            names = "--distance",
            paramLabel = "mu|salt|either",
            description =
                    "The columns that distances come from. With either, each row gives what it has. Default: mu where the table has it, and either for the population likelihood.")
    TableOptions.@Nullable Distance distance;

    @Option(
            names = "--join",
            paramLabel = "TABLE",
            split = ";",
            hideParamSyntax = true,
            description = "Add another table's columns, by id and, where both have it, survey. Repeatable.")
    List<Path> joins = new ArrayList<>();

    @Option(
            names = "--x0-convention",
            paramLabel = "[SURVEYS=]snana|sncosmo",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Whose x0 the fits have. The two are 0.27 mag apart. Default: as the layout and any mB show. Repeatable.")
    List<String> conventions = new ArrayList<>();

    @Option(
            names = "--ignore-columns",
            paramLabel = "LIST",
            split = ",",
            hideParamSyntax = true,
            description = "Do not warn that these columns are unused.")
    List<String> quietColumns = new ArrayList<>();

    @Option(names = "--skip-bad-rows", description = "Leave out unusable rows, where the default is to stop.")
    boolean skipBadRows;

    /** For light curves whose bandpasses are the service's. */
    public LightCurveReader.Settings forLightCurves(Conventions snana) {
        if (distance != null || !joins.isEmpty() || !confirmedSurveys.isEmpty()) {
            throw new IllegalArgumentException(
                    "--distance, --join and --confirmed-surveys do not apply to light curves; give more columns with --objects");
        }
        return new LightCurveReader.Settings(columns, null, snana, skipBadRows);
    }

    /** Whether these options say where a distance or a fit is, which shows that the table holds no light curves. */
    public boolean namesDistances() {
        return distance != null
                || columns.keySet().stream()
                        .map(Field::byAlias)
                        .anyMatch(field -> field == Field.MU || field == Field.X0);
    }

    /** For a command that reports on a table, and does not use it. */
    public void skipBadRows() {
        skipBadRows = true;
    }

    /** Where no analysis reads a stated distance, a row needs none. */
    public void suit(List<AnalysisSpec> analyses) {
        if (analyses.stream().allMatch(spec -> spec.likelihood().modelsSelection())) {
            LikelihoodForm<?> form = analyses.get(0).likelihood();
            form.refuse("--distance " + distance);
            columns.keySet().forEach(field -> form.refuse("--column " + Field.byAlias(field)));
            distance = distance == null ? TableOptions.Distance.EITHER : distance;
        }
    }

    /**
     * What a command needs of a table.
     *
     * @param errors false if a covariance takes the place of {@code muErr}
     * @param shared whether its objects will meet others, with which they must share a zero point
     */
    public record Wanted(TableOptions.Probability probability, boolean extras, boolean errors, boolean shared) {
        /** For a command that uses the table itself. */
        public Wanted(TableOptions.Probability probability, boolean extras, boolean errors) {
            this(probability, extras, errors, false);
        }

        public Wanted sharing(boolean zeroPoint) {
            return new Wanted(probability, extras, errors, zeroPoint);
        }

        /** For a command that sends the table on, to be kept for later analyses. */
        public static Wanted everything(TableOptions.Probability probability) {
            return new Wanted(probability, true, true, true);
        }
    }

    /** The tables' rows in order, with the joined columns, and the shifts that the variants make. */
    public TableReader.Result read(List<Path> files, Wanted wanted, List<SystematicOption> variants, Terminal terminal)
            throws IOException, TableException {
        UserFiles.requireDistinct(files);
        TableSet set = setOf(files.size(), wanted);
        TableReader.Result table =
                open(files.get(0), wanted, set, joins, terminal::warn).read(wanted.errors);
        for (Path file : files.subList(1, files.size())) {
            table = table.followedBy(
                    open(file, wanted, set, joins, terminal::warn).read(wanted.errors));
        }
        set.report(terminal::warn);
        List<Detection> detections = table.detections();
        for (SystematicOption option : variants) {
            Path other = Objects.requireNonNull(option.table());
            Variant variant = new Variant(
                    option.name(),
                    option.scale(),
                    readVariant(other, detections, wanted.shared || files.size() > 1, terminal),
                    distance == TableOptions.Distance.EITHER);
            List<Detection> nominal = detections;
            detections =
                    TableReader.about(other.toString(), terminal::warn, warnings -> variant.addedTo(nominal, warnings));
        }
        return new TableReader.Result(detections, table.skipped(), table.columns());
    }

    /** Adds tables to a simulation. Most warnings are the same for them all, and are given once. */
    public void readInto(
            Simulation simulation, List<Path> tables, List<AnalysisSpec> analyses, boolean joined, Terminal terminal)
            throws IOException, TableException {
        boolean needsProbability = AnalysisSpec.needProbability(analyses);
        var probability =
                needsProbability ? TableOptions.Probability.NEEDED_IF_OFFERED : AnalysisSpec.probabilityFor(analyses);
        Set<String> said = new HashSet<>();
        Wanted wanted = new Wanted(probability, true, true).sharing(true);
        TableSet set = setOf(tables.size(), wanted);
        for (Path file : tables) {
            String name = UserFiles.nameOf(file);
            TableReader reader = open(file, wanted, set, joined ? joins : List.of(), warning -> {
                if (said.add(warning.replace(name, ""))) {
                    terminal.warn(warning);
                }
            });
            reader.readAsSimulation(simulation.columns());
            List<Detection> rows = reader.read(true).detections();
            TableReader.about(name, terminal::warn, unused -> simulation.add(rows, needsProbability));
        }
        set.report(terminal::warn);
    }

    private TableSet setOf(int tables, Wanted wanted) {
        return new TableSet(tables, optionsFor(wanted), amplitudes(), wanted.shared, quietColumns);
    }

    private BySurvey<Boolean> amplitudes() {
        return BySurvey.parse(conventions, word -> {
            if (!word.matches("(?i)snana|sncosmo")) {
                throw new IllegalArgumentException(
                        "--x0-convention is snana or sncosmo, and not " + UserText.quote(word));
            }
            return word.equalsIgnoreCase("sncosmo");
        });
    }

    private TableOptions optionsFor(Wanted wanted) {
        return new TableOptions(columns, confirmedSurveys, distance, wanted.probability, skipBadRows, wanted.extras);
    }

    private TableReader open(Path file, Wanted wanted, TableSet set, List<Path> joined, Consumer<String> warnings)
            throws IOException, TableException {
        TableReader reader;
        try (InputStream input = UserFiles.openOrStandardInput(file)) {
            reader = new TableReader(UserFiles.nameOf(file), input, optionsFor(wanted), set, warnings);
        }

        for (Path other : joined) {
            try (InputStream input = UserFiles.open(other)) {
                reader.join(other.toString(), input);
            }
        }
        return reader;
    }

    /** Only what places an object is read, and from the same kind of columns as in the main table. */
    private List<Detection> readVariant(Path file, List<Detection> nominal, boolean shared, Terminal terminal)
            throws IOException, TableException {
        Map<String, String> placing = new LinkedHashMap<>(columns);
        placing.keySet().removeIf(field -> !Variant.reads(Field.byAlias(field)));
        boolean stated = nominal.stream()
                .anyMatch(row -> row.measurement() != null
                        && !Double.isNaN(row.measurement().mu()));
        TableOptions options = new TableOptions(
                placing,
                List.of(),
                distance != null ? distance : stated ? TableOptions.Distance.MU : TableOptions.Distance.SALT,
                TableOptions.Probability.NOT_NEEDED,
                skipBadRows,
                false);
        try (InputStream input = UserFiles.open(file)) {
            return new TableReader(
                            file.toString(),
                            input,
                            options,
                            new TableSet(1, options, amplitudes(), shared, quietColumns),
                            terminal::warn)
                    .read(false)
                    .detections();
        }
    }
}

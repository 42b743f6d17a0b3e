package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.catalog.Table;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.catalog.codec.Field;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.model.LikelihoodForm;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a table. */
@Internal
public final class TableArguments {
    public static final String FORMATS = "CSV, SNANA FITRES, ECSV or JSON Lines, gzipped or not; - for standard input.";

    @Option(
            names = "--column",
            paramLabel = "FIELD=NAME",
            description = "Read a field from this column, as in pIa=PROB_SNNV19. Repeatable.")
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

    @Option(names = "--skip-bad-rows", description = "Leave out unusable rows, where the default is to stop.")
    boolean skipBadRows;

    /** Where no analysis reads a stated distance, a row needs none. */
    public void suit(List<AnalysisSpec> analyses) {
        if (analyses.stream().allMatch(spec -> spec.model().likelihood() == LikelihoodForm.POPULATION)) {
            if (distance == TableOptions.Distance.MU) {
                throw new IllegalArgumentException(
                        "--distance mu does not apply to the population likelihood, which reads SALT fits");
            }
            if (columns.keySet().stream().anyMatch(field -> Field.byAlias(field) == Field.MU_BIAS)) {
                throw new IllegalArgumentException(
                        "--column muBias does not apply to the population likelihood, which models the selection itself");
            }
            distance = distance == null ? TableOptions.Distance.EITHER : distance;
        }
    }

    public Table read(Path file, TableOptions.Probability probability, boolean keepExtras, Terminal terminal)
            throws IOException, TableException {
        TableOptions options =
                new TableOptions(columns, confirmedSurveys, distance, probability, skipBadRows, keepExtras);
        try (InputStream input = UserFiles.openOrStandardInput(file)) {
            return Table.read(UserFiles.nameOf(file), input, options, terminal::warn);
        }
    }
}

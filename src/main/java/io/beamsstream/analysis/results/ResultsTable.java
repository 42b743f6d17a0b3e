package io.beamsstream.analysis.results;

import com.fasterxml.jackson.core.io.NumberOutput;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.parameter.Parameter;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** The results of all objects as CSV. */
@Internal
public final class ResultsTable {
    private static final List<String> COLUMNS =
            List.of("id", "survey", "z", "mu", "muErr", "residual", "pull", "pIa", "posteriorPIa");

    private ResultsTable() {}

    /** It closes the output. */
    public static void write(ObjectResults<?> results, List<Parameter> parameters, boolean blinded, OutputStream output)
            throws IOException {
        List<String> mark = blinded ? List.of("true") : List.of();
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(output)) {
            List<String> header = new ArrayList<>(COLUMNS);
            parameters.forEach(parameter -> header.add("influence." + parameter.name()));
            mark.forEach(unused -> header.add("blinded"));
            csv.writeRecord(header);
            results.forEach(result -> {
                List<String> cells = new ArrayList<>(header.size());
                cells.add(UserText.asCell(result.object().id()));
                cells.add(UserText.asCell(result.object().survey()));
                for (double value : new double[] {
                    result.z(),
                    result.mu(),
                    result.muErr(),
                    result.residual(),
                    result.pull(),
                    result.pIa(),
                    result.posteriorPIa()
                }) {
                    cells.add(cell(value));
                }
                for (double value : result.influence()) {
                    cells.add(BigDecimal.valueOf(Math.round(1e6 * value), 6).toString());
                }
                cells.addAll(mark);
                csv.writeRecord(cells);
            });
        }
    }

    /** Jackson's conversion is several times faster than that of Java 17. */
    private static String cell(double value) {
        return Double.isNaN(value) ? "" : NumberOutput.toString((float) value, true);
    }
}

package io.beamsstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.Table;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.cli.Cli;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** SNANA's simulations of SDSS and Pan-STARRS, under the usual quality cuts. */
public final class SnanaSimulations {
    public static final double OMEGA_M = 0.315;
    public static final int COUNT = 5;
    public static final String COLUMNS = "--column pIa=PROB_SNN";
    public static final String CUTS =
            "--cut x1>-3;x1<3;c>-0.3;c<0.3;x1ERR<1;cERR<0.3;PKMJDERR<2;FITPROB>0.001 --min-z 0.025 --peculiar-velocity 0";
    public static final String POPULATION = "--likelihood population --subsurvey 1=21.6 --subsurvey 15=23";

    private SnanaSimulations() {}

    /** The tables of all but one. */
    public static List<Path> others(int number) {
        return IntStream.rangeClosed(1, COUNT)
                .filter(other -> other != number)
                .mapToObj(SharedData::simulation)
                .flatMap(List::stream)
                .toList();
    }

    /** Both surveys of each, with ids of their own. */
    public static List<Detection> read(int... numbers) throws IOException, TableException {
        var options = new TableOptions(
                Map.of("pIa", "PROB_SNN"), List.of(), null, TableOptions.Probability.NEEDED, false, true);
        List<Detection> all = new ArrayList<>();
        for (int number : numbers) {
            for (Path file : SharedData.simulation(number)) {
                try (InputStream input = Files.newInputStream(file)) {
                    for (Detection row : Table.read(file.toString(), input, options, warning -> {})
                            .detections()) {
                        all.add(new Detection(
                                new ObjectId(row.object().survey(), Integer.toString(all.size())),
                                row.revision(),
                                row.measurement()));
                    }
                }
            }
        }
        return all;
    }

    /** The first so many as the lines of one CSV table, with ids of their own and the columns that both surveys have. */
    public static List<String> csv(int count) throws IOException {
        List<List<String>> tables = new ArrayList<>();
        for (int number = 1; number <= count; number++) {
            for (Path file : SharedData.simulation(number)) {
                try (InputStream input = new GZIPInputStream(Files.newInputStream(file))) {
                    tables.add(new String(input.readAllBytes(), UTF_8)
                            .lines()
                            .filter(line -> line.startsWith("VARNAMES:") || line.startsWith("SN:"))
                            .toList());
                }
            }
        }
        List<String> columns = new ArrayList<>(Cli.words(tables.get(0).get(0)));
        tables.forEach(table -> columns.retainAll(Cli.words(table.get(0))));
        columns.removeAll(List.of("VARNAMES:", "CID"));
        List<String> lines = new ArrayList<>(List.of("CID," + String.join(",", columns)));
        for (List<String> table : tables) {
            List<Integer> places =
                    columns.stream().map(Cli.words(table.get(0))::indexOf).toList();
            for (String row : table.subList(1, table.size())) {
                lines.add(lines.size() + ","
                        + places.stream().map(Cli.words(row)::get).collect(Collectors.joining(",")));
            }
        }
        return lines;
    }

    public static boolean isIa(Detection detection) {
        return detection.measurement().valueOf("SIM_TEMPLATE_INDEX") == 0;
    }

    /**
     * How a fit's memberships compare with the true types.
     *
     * @param squaredErrors means, by the field of the membership that they are of
     */
    public record Memberships(int nonIa, Map<String, Double> squaredErrors) {
        public static Memberships of(Report report, List<Detection> survey) {
            Map<String, Double> sums = new HashMap<>();
            int used = 0;
            int nonIa = 0;
            for (Detection detection : survey) {
                JsonNode membership = report.membership(detection);
                if (membership.has("posteriorPIa")) {
                    used++;
                    nonIa += isIa(detection) ? 0 : 1;
                    for (String field : List.of("pIa", "posteriorPIa", "uncorrectedPosteriorPIa")) {
                        sums.merge(
                                field,
                                Math.pow(membership.path(field).asDouble() - (isIa(detection) ? 1 : 0), 2),
                                Double::sum);
                    }
                }
            }
            int objects = used;
            sums.replaceAll((field, sum) -> sum / objects);
            return new Memberships(nonIa, sums);
        }
    }
}

package io.beamsstream.validation;

import static io.beamsstream.validation.MarkdownTable.meanWithError;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.cli.Cli;
import io.beamsstream.simulation.Departures;
import io.beamsstream.simulation.PhotometricHosts;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.PopulationMock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.stat.descriptive.DescriptiveStatistics;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Regenerates the tables on photometric redshifts in {@code docs/validation.md}. */
@Timeout(value = 3, unit = TimeUnit.HOURS)
class PhotometricReport {
    private static final int SURVEYS = Integer.getInteger("seeds", 5);
    private static final int OBJECTS = 10_000;
    private static final double STANDARD_ERROR = 0.03;
    private static final String CUTS = "--cut " + FittedSurvey.QUALITY + ">0";

    /** One way to observe the surveys, fitted in flat ΛCDM for Ωm and in flat wCDM for w0. */
    private record Fits(List<PosteriorMode> flat, List<PosteriorMode> free) {
        static Fits of(PhotometricHosts hosts) throws IOException {
            return of(hosts, Double.POSITIVE_INFINITY);
        }

        /** @param maxError as {@code --max-photo-z-error} */
        static Fits of(PhotometricHosts hosts, double maxError) throws IOException {
            Predicate<Measurement> isUsed = object -> object.redshiftFit() == null
                    || hosts.error() * (1 + object.redshiftFit().hostZ()) < maxError;
            Fits fits = new Fits(new ArrayList<>(), new ArrayList<>());
            for (int seed = 1; seed <= SURVEYS; seed++) {
                Path table = FittedSurvey.table(OBJECTS, seed, Departures.NONE, hosts);
                fits.flat.add(PosteriorMode.of(table, CUTS + " --cosmology flat-lcdm", isUsed));
                fits.free.add(PosteriorMode.of(table, CUTS + " --cosmology flat-wcdm", isUsed));
            }
            return fits;
        }

        double[] matter() {
            return flat.stream().mapToDouble(fit -> fit.mode("omega_m")).toArray();
        }

        double[] state() {
            return free.stream().mapToDouble(fit -> fit.mode("w0")).toArray();
        }

        double matterSd() {
            return flat.stream().mapToDouble(fit -> fit.sd("omega_m")).average().orElseThrow();
        }

        double stateSd() {
            return free.stream().mapToDouble(fit -> fit.sd("w0")).average().orElseThrow();
        }

        double objects() {
            return flat.stream().mapToInt(PosteriorMode::objects).average().orElseThrow();
        }
    }

    @Test
    void againstSpectra() throws IOException {
        Fits spectra = Fits.of(null);
        Fits standard = Fits.of(hosts(STANDARD_ERROR));
        Fits few = Fits.of(hosts(STANDARD_ERROR), 0);
        Map<String, Fits> rows = new LinkedHashMap<>();
        rows.put("All have spectra", spectra);
        rows.put("Host errors of 0.01", Fits.of(hosts(0.01)));
        rows.put("Host errors of 0.03", standard);
        rows.put("Host errors of 0.06", Fits.of(hosts(0.06)));
        rows.put("Those of them with an error below 0.1", Fits.of(hosts(0.06), 0.1));
        rows.put("Only those with spectra", few);

        MarkdownTable table = new MarkdownTable(
                "Redshifts | Objects | Difference in Ωm | Difference in w0 | sd of Ωm | Its ratio | Scatter of Ωm | sd of w0 | Scatter of w0");
        rows.forEach((name, fits) -> table.row(
                "%s | %,.0f | %s | %s | %.4f | %.2f | %.4f | %.3f | %.3f",
                name,
                fits.objects(),
                fits.equals(spectra) ? "" : meanWithError(MathArrays.ebeSubtract(fits.matter(), spectra.matter()), 4),
                fits.equals(spectra) ? "" : meanWithError(MathArrays.ebeSubtract(fits.state(), spectra.state()), 3),
                fits.matterSd(),
                fits.matterSd() / spectra.matterSd(),
                Math.sqrt(StatUtils.variance(fits.matter())),
                fits.stateSd(),
                Math.sqrt(StatUtils.variance(fits.state()))));
        Page.put("photometric redshifts", table);

        assertThat(StatUtils.meanDifference(standard.matter(), spectra.matter()))
                .isBetween(-0.005, 0.005);
        assertThat(StatUtils.meanDifference(standard.state(), spectra.state())).isBetween(-0.03, 0.03);
        assertThat(standard.matterSd()).isLessThan(1.5 * spectra.matterSd()).isLessThan(0.7 * few.matterSd());
        double chiSquared = (SURVEYS - 1) * StatUtils.variance(standard.matter()) / Math.pow(standard.matterSd(), 2);
        assertThat(new ChiSquaredDistribution(SURVEYS - 1).cumulativeProbability(chiSquared))
                .isBetween(0.025, 0.975);
    }

    /** Also shows that the mode and its curvature, which the other table uses, are what the sampler finds. */
    @Test
    void sampled(@TempDir Path folder) throws IOException {
        Path survey = FittedSurvey.table(OBJECTS, 1, Departures.NONE, hosts(STANDARD_ERROR));
        String options = CUTS + " --cosmology flat-wcdm";
        Path memberships = folder.resolve("memberships.csv");
        JsonNode estimate = Cli.run(
                        "fit --json --particles 512",
                        PopulationMock.OPTIONS,
                        options,
                        survey,
                        "--memberships",
                        memberships)
                .estimate();
        PosteriorMode mode = PosteriorMode.of(survey, options);

        MarkdownTable table = new MarkdownTable("Parameter | Truth | From `fit` | From the mode");
        Map<String, Double> truths = new TreeMap<>(Map.of("omega_m", 0.3, "w0", -1.0));
        truths.forEach((name, truth) -> table.row(
                "`%s` | %s | %.3f ± %.3f | %.3f ± %.3f",
                name, truth, Json.mean(estimate, name), Json.sd(estimate, name), mode.mode(name), mode.sd(name)));
        Page.put("photometric sampler", table);
        Page.put("posterior redshifts", posteriorRedshifts(survey, Csv.read(memberships)));
        truths.keySet()
                .forEach(name ->
                        assertThat(Json.pull(estimate, name, mode.mode(name))).isBetween(-0.5, 0.5));
    }

    private static MarkdownTable posteriorRedshifts(Path survey, List<Csv.Row> memberships) throws IOException {
        Map<String, JsonNode> truths = Files.readAllLines(survey).stream()
                .map(Json::parse)
                .collect(Collectors.toMap(object -> object.path("id").asText(), object -> object));
        MarkdownTable table =
                new MarkdownTable("True type | Objects | rms miss / (1 + z) | Mean pull | rms pull | Beyond 4 sd");
        for (boolean ia : List.of(true, false)) {
            DescriptiveStatistics misses = new DescriptiveStatistics();
            DescriptiveStatistics pulls = new DescriptiveStatistics();
            for (Csv.Row row : memberships) {
                JsonNode truth = truths.get(row.text("id"));
                if (!row.text("posteriorZ").isEmpty()
                        && (truth.findValue(FittedSurvey.TRUE_IA).asDouble() > 0) == ia) {
                    double z = truth.findValue(FittedSurvey.TRUE_Z).asDouble();
                    misses.addValue((row.number("posteriorZ") - z) / (1 + z));
                    pulls.addValue((row.number("posteriorZ") - z) / row.number("posteriorZErr"));
                }
            }
            table.row(
                    "%s | %,d | %.4f | %+.2f | %.2f | %d",
                    ia ? "Ia" : "Contaminant",
                    pulls.getN(),
                    misses.getQuadraticMean(),
                    pulls.getMean(),
                    pulls.getQuadraticMean(),
                    Arrays.stream(pulls.getValues())
                            .filter(pull -> Math.abs(pull) > 4)
                            .count());
        }
        return table;
    }

    private static PhotometricHosts hosts(double error) {
        return new PhotometricHosts(error, 0, 0.1, 0.03, 0);
    }
}

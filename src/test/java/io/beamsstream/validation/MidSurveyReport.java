package io.beamsstream.validation;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.pull;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import io.beamsstream.simulation.Truth;
import io.beamsstream.testing.PopulationMock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.hipparchus.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Regenerates the table of bare alerts in {@code docs/validation.md}, as {@link ValidationReport} does the rest. */
@Timeout(value = 3, unit = TimeUnit.HOURS)
class MidSurveyReport {
    private static final int SURVEYS = Integer.getInteger("seeds", 20);
    private static final String MODEL =
            PopulationMock.OPTIONS + " --default-p 0.85 --biascor src/main/resources/demo/biascor.json --cosmology ";

    private record Pair(JsonNode finished, JsonNode midway) {}

    @TempDir
    Path folder;

    @Test
    void aThirdOfTheLightCurvesAreUnfinished() throws IOException {
        Map<String, List<Pair>> fits = new TreeMap<>();
        for (int seed = 1; seed <= SURVEYS; seed++) {
            Cli.run(
                            "simulate --count 10000 --bare-alerts --model synthetic --overwrite --seed",
                            Integer.getInteger("first", 0) + seed,
                            "--light-curves",
                            folder)
                    .requireSuccess();
            Path finished = fitCurves("finished.csv");
            cutShort(new Random(seed));
            Path midway = fitCurves("midway.csv");
            Map.of("omega_m", "flat-lcdm", "w0", "flat-wcdm")
                    .forEach((parameter, cosmology) -> fits.computeIfAbsent(parameter, unused -> new ArrayList<>())
                            .add(new Pair(
                                    Cli.run("fit --json", finished, MODEL + cosmology)
                                            .estimate(),
                                    Cli.run("fit --json", midway, MODEL + cosmology)
                                            .estimate())));
        }

        MarkdownTable table = new MarkdownTable(
                "In posterior sds, over " + SURVEYS
                        + " surveys | Error when all are finished | Error in mid-survey | The difference | Posterior sd in mid-survey");
        Map<String, Double> truth = Truth.standard().asMap();
        List<Double> biases = new ArrayList<>();
        fits.forEach((name, pairs) -> {
            double[] midway = pairs.stream()
                    .mapToDouble(pair -> pull(pair.midway, name, truth.get(name)))
                    .toArray();
            table.row(
                    "`%s` | %s | %s | %s | %.4f",
                    name,
                    withError(pairs.stream()
                            .mapToDouble(pair -> pull(pair.finished, name, truth.get(name)))
                            .toArray()),
                    withError(midway),
                    withError(pairs.stream()
                            .mapToDouble(pair -> pull(pair.midway, name, mean(pair.finished, name)))
                            .toArray()),
                    pairs.stream()
                            .mapToDouble(pair -> sd(pair.midway, name))
                            .average()
                            .orElseThrow());
            biases.add(StatUtils.mean(midway));
        });
        System.out.println(table);
        Page.put("mid-survey", table);
        assertThat(biases).allSatisfy(bias -> assertThat(bias).isBetween(-0.5, 0.5));
    }

    static String withError(double[] values) {
        return "%+.2f ± %.2f".formatted(StatUtils.mean(values), Math.sqrt(StatUtils.variance(values) / values.length));
    }

    /** In a survey that runs steadily, today falls anywhere within an unfinished light curve with equal chance. */
    private void cutShort(Random random) throws IOException {
        Path file = folder.resolve("photometry.csv");
        List<String> lines = Files.readAllLines(file);
        int column = List.of(lines.get(0).split(",", -1)).indexOf("mjd");
        ToDoubleFunction<String> date = line -> Double.parseDouble(line.split(",", -1)[column]);
        List<String> kept = new ArrayList<>(lines.subList(0, 1));
        for (List<String> curve : lines.stream()
                .skip(1)
                .collect(Collectors.groupingBy(
                        line -> line.substring(0, line.indexOf(',')), TreeMap::new, Collectors.toList()))
                .values()) {
            double first = date.applyAsDouble(curve.get(0));
            double last = date.applyAsDouble(curve.get(curve.size() - 1));
            double today = random.nextInt(3) == 0 ? first + random.nextDouble() * (last - first) : last;
            curve.stream().filter(line -> date.applyAsDouble(line) <= today).forEach(kept::add);
        }
        Files.write(file, kept);
    }

    private Path fitCurves(String name) throws IOException {
        return Files.writeString(
                folder.resolve(name),
                Cli.run(
                                "lightcurves --quality-cuts --model synthetic",
                                folder.resolve("photometry.csv"),
                                "--objects",
                                folder.resolve("objects.csv"),
                                "--galaxies",
                                folder.resolve("galaxies.csv"),
                                "--dust-map",
                                folder.resolve("dust.fits"))
                        .requireSuccess()
                        .out());
    }
}

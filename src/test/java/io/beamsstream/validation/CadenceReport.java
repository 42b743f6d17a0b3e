package io.beamsstream.validation;

import static io.beamsstream.validation.MarkdownTable.meanWithError;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.cli.Cli;
import io.beamsstream.simulation.Truth;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Regenerates the tables on simulations of one's own in {@code docs/validation.md}, as {@link ValidationReport} does the rest.
 * Surveys go through the command line as a user's would, and are kept, since each takes up to a minute.
 */
@Timeout(value = 1, unit = TimeUnit.HOURS)
class CadenceReport {
    private static final Path FOLDER = Path.of(System.getProperty("surveys", "target/fitted-surveys"), "cadence");
    private static final String FIRST_FIT = "fit --json --particles 256 --cosmology flat-lcdm";

    private static final double[] REDSHIFTS = {0.3, 0.4, 0.5, 0.6};
    private static final String SNANA_OPTIONS = "--likelihood population --column pIa=PROB_SNN --peculiar-velocity 0"
            + " --cut x1>-3 --cut x1<3 --cut c>-0.3 --cut c<0.3 --cut x1ERR<1 --cut cERR<0.3 --cut PKMJDERR<2"
            + " --cut FITPROB>0.001";

    private static final int SPARSE_SURVEYS = Integer.getInteger("sparse", 4);
    private static final String SPARSE = "--visit-spacing 4 --truth limit.wide=23.5 --truth limit.deep=25";

    private static final int PAIRS = Integer.getInteger("pairs", 5);

    @Test
    void stretch() throws IOException {
        Path curves = Files.createDirectories(FOLDER).resolve("Pantheon_PS1MD");
        Needs.output("tar xzf", shared("pantheon-plus/photometry/Pantheon_PS1MD.tar.gz"), "-C", FOLDER);
        List<Path> snana = IntStream.rangeClosed(1, 5)
                .mapToObj(number -> shared("simulations/PS1-SIM-00" + number + ".FITRES.gz"))
                .toList();
        Path estimate = kept("snana.json", FIRST_FIT, SNANA_OPTIONS, snana.get(0));

        double[][] theirs = stretchErrors(snana, "SIM_x1", "SIM_TEMPLATE_INDEX", 0);
        double[][] alone = stretchErrors(
                List.of(survey("ps1", "--count 30000 --seed 11 --cadence", curves)), "trueX1", "trueIa", 1);
        double[][] both = stretchErrors(
                List.of(survey(
                        "ps1-estimate", "--count 30000 --seed 12 --population", estimate, "--cadence 15=" + curves)),
                "trueX1",
                "trueIa",
                1);

        MarkdownTable table = new MarkdownTable("z ± 0.05 | SNANA | `--cadence` | With `--population` too");
        for (int i = 0; i < REDSHIFTS.length; i++) {
            table.row(
                    "%.1f | %s | %s | %s",
                    REDSHIFTS[i], meanWithError(theirs[i], 3), meanWithError(alone[i], 3), meanWithError(both[i], 3));
        }
        Page.put("cadence stretch", table);
        for (int i = 0; i < REDSHIFTS.length; i++) {
            assertThat(StatUtils.mean(alone[i])).isCloseTo(StatUtils.mean(theirs[i]), within(0.1));
            assertThat(StatUtils.mean(both[i])).isCloseTo(StatUtils.mean(theirs[i]), within(0.1));
        }
    }

    @Test
    void sparseCadence() throws IOException {
        MarkdownTable table = new MarkdownTable("Survey | Objects | Error in Ωm | Corrected | Change");
        double[] before = new double[SPARSE_SURVEYS];
        double[] after = new double[SPARSE_SURVEYS];
        for (int i = 0; i < SPARSE_SURVEYS; i++) {
            String name = "sparse" + (i + 1);
            Path data = survey(name, SPARSE, "--count 20000 --seed " + (21 + i));
            Path simulation = survey(
                    name + "-simulation",
                    "--count 30000 --seed " + (31 + i),
                    "--population",
                    kept(name + ".json", FIRST_FIT, PopulationMock.OPTIONS, data),
                    "--cadence",
                    data.resolveSibling("photometry.csv"),
                    "--objects",
                    data.resolveSibling("objects.csv"));
            PosteriorMode plain = mode(data, "--cosmology flat-lcdm");
            PosteriorMode corrected = mode(data, "--cosmology flat-lcdm" + correctionBy(simulation));
            before[i] = plain.mode("omega_m") - 0.3;
            after[i] = corrected.mode("omega_m") - 0.3;
            table.row(
                    "%d | %d | %+.4f ± %.4f | %+.4f ± %.4f | %+.4f",
                    i + 1,
                    plain.objects(),
                    before[i],
                    plain.sd("omega_m"),
                    after[i],
                    corrected.sd("omega_m"),
                    after[i] - before[i]);
        }
        table.row(
                "Mean | | %s | %s | %s",
                meanWithError(before, 4),
                meanWithError(after, 4),
                meanWithError(MathArrays.ebeSubtract(after, before), 4));
        Page.put("cadence sparse", table);
        assertThat(StatUtils.mean(before)).isGreaterThan(0.02);
        assertThat(Math.abs(StatUtils.mean(after))).isLessThan(StatUtils.mean(before) / 3);
    }

    /** Two simulations of one seed share most of their noise. Each pair corrects the true-universe survey of the next. */
    @Test
    void anotherCosmology() throws IOException {
        List<Path> same = new ArrayList<>();
        List<Path> other = new ArrayList<>();
        for (int seed = 41; seed < 41 + PAIRS; seed++) {
            same.add(survey("same" + seed, "--count 20000 --seed " + seed));
            other.add(survey("other" + seed, "--count 20000 --omega-m 0.25 --w0 -0.8 --seed " + seed));
        }
        MarkdownTable table = new MarkdownTable(
                "Error in | Uncorrected | Simulated in the true universe | Simulated at Ωm = 0.25, w0 = −0.8 | Difference");
        Map<String, Double> differences = new HashMap<>();
        for (String cosmology : List.of("flat-lcdm", "flat-wcdm")) {
            List<List<PosteriorMode>> modes = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
            for (int i = 0; i < PAIRS; i++) {
                Path data = same.get((i + 1) % PAIRS);
                modes.get(0).add(mode(data, "--cosmology " + cosmology));
                modes.get(1).add(mode(data, "--cosmology " + cosmology + correctionBy(same.get(i))));
                modes.get(2).add(mode(data, "--cosmology " + cosmology + correctionBy(other.get(i))));
            }
            for (String parameter : cosmology.equals("flat-lcdm") ? List.of("omega_m") : List.of("omega_m", "w0")) {
                double truth = Truth.standard().asMap().get(parameter);
                double[][] errors = modes.stream()
                        .map(each -> each.stream()
                                .mapToDouble(mode -> mode.mode(parameter) - truth)
                                .toArray())
                        .toArray(double[][]::new);
                double[] difference = MathArrays.ebeSubtract(errors[2], errors[1]);
                differences.put(cosmology + " " + parameter, StatUtils.mean(difference));
                table.row(
                        "`%s` in `%s` | %s | %s | %s | %s",
                        parameter,
                        cosmology,
                        meanWithError(errors[0], 4),
                        meanWithError(errors[1], 4),
                        meanWithError(errors[2], 4),
                        meanWithError(difference, 4));
            }
        }
        Page.put("cadence cosmology", table);
        differences.forEach((name, difference) ->
                assertThat(Math.abs(difference)).as(name).isLessThan(name.endsWith("w0") ? 0.02 : 0.005));
    }

    /** Fitted less true x1 of the Ia that pass the cuts, at each redshift. */
    private static double[][] stretchErrors(List<Path> tables, String trueStretch, String type, double ofIa)
            throws IOException {
        List<Measurement> passed = new ArrayList<>();
        for (Path table : tables) {
            Detections.read(
                            Files.readAllBytes(table),
                            Map.of("pIa", type.equals("trueIa") ? "pIa" : "PROB_SNN"),
                            List.of())
                    .stream()
                    .map(Detection::measurement)
                    .filter(fit -> fit.valueOf(type) == ofIa
                            && Math.abs(fit.salt().x1()) < 3
                            && Math.abs(fit.salt().c()) < 0.3
                            && fit.salt().x1Err() < 1
                            && fit.salt().cErr() < 0.3
                            && fit.valueOf("PKMJDERR") < 2
                            && fit.valueOf("FITPROB") > 0.001)
                    .forEach(passed::add);
        }
        return Arrays.stream(REDSHIFTS)
                .mapToObj(z -> passed.stream()
                        .filter(fit -> Math.abs(fit.z() - z) < 0.05)
                        .mapToDouble(fit -> fit.salt().x1() - fit.valueOf(trueStretch))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Returns the table of its fits that pass the quality cuts. */
    private static Path survey(String name, Object... options) throws IOException {
        Path folder = FOLDER.resolve(name);
        if (!Files.exists(folder.resolve("objects.csv"))) {
            Cli.run("simulate --light-curves", folder, SharedData.salt3Options(), Cli.words(options))
                    .requireSuccess();
        }
        return kept(
                name + "/fits.csv",
                "lightcurves --quality-cuts",
                folder.resolve("photometry.csv"),
                "--objects",
                folder.resolve("objects.csv"),
                SharedData.salt3Options());
    }

    private static String correctionBy(Path fits) throws IOException {
        String name = fits.getParent().getFileName() + "/biascor.json";
        return " --biascor " + kept(name, "biascor", fits, PopulationMock.OPTIONS);
    }

    private static PosteriorMode mode(Path fits, String options) throws IOException {
        Path lines = fits.resolveSibling("fits.jsonl");
        if (!Files.exists(lines)) {
            Detections.write(Detections.read(Files.readAllBytes(fits), Map.of(), List.of()), lines);
        }
        return PosteriorMode.of(lines, options);
    }

    /** The file that holds what a command prints. */
    private static Path kept(String name, Object... command) throws IOException {
        Path file = Files.createDirectories(FOLDER).resolve(name);
        return Files.exists(file)
                ? file
                : Files.writeString(file, Cli.run(command).requireSuccess().out());
    }

    private static Path shared(String name) {
        Path file = SharedData.with().resolve(name);
        Needs.require(Files.exists(file), file.toString());
        return file;
    }
}

package io.beamsstream.cli;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.DetectionJson;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.testing.BiasedSurvey;
import io.beamsstream.testing.Csv;
import io.beamsstream.testing.Detections;
import io.beamsstream.testing.Engine;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.PopulationMock;
import io.beamsstream.testing.Schemas;
import io.beamsstream.testing.SnanaSimulations;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BiascorCommandTest {
    private static final String MODEL = PopulationMock.OPTIONS + " --contaminant linear";
    private static final String QUICK = "--cosmology flat-lcdm --particles 256";
    private static final List<Detection> SIMULATION = BiasedSurvey.draw(8000, 1, 0.25);
    private static final List<Detection> DATA = BiasedSurvey.draw(2500, 2, 0.33);

    @TempDir
    static Path folder;

    private static Path simulation;
    private static Path data;

    /** Under the population likelihood, and under the distance likelihood. */
    private static Path correction;

    private static Path ofDistances;

    @BeforeAll
    static void learn() throws IOException {
        simulation = write("simulation", SIMULATION);
        data = write("data", DATA);
        correction = biascor(simulation, MODEL);
        ofDistances = biascor(simulation, "--contaminant linear");
    }

    @Test
    void itFindsTheSimulationsUniverseAndTheBiasThatWasPutIn() throws IOException {
        JsonNode file = Json.parse(Files.readString(correction));
        JsonNode deep = file.at("/subsurveys/0");

        assertThat(number(file, "/simulation/cosmology/omegaM")).isCloseTo(0.25, within(1e-3));
        assertThat(deep.path("name").asText()).isEqualTo("deep");
        assertThat(deep.path("knots"))
                .hasSize(7)
                .allSatisfy(knot -> assertThat(number(knot, "/offset"))
                        .isCloseTo(BiasedSurvey.bias("deep", number(knot, "/z")), within(4 * number(knot, "/error"))));
        assertThat(number(deep, "/knots/3/error")).isLessThan(0.02);
    }

    @Test
    void aCorrectedFitHoldsTheTruthAndSaysWhatCorrectedIt() throws IOException {
        Path memberships = folder.resolve("memberships.csv");
        List<JsonNode> estimates = Cli.run(
                        "fit --json",
                        data,
                        MODEL,
                        QUICK,
                        "--biascor",
                        correction,
                        "--memberships",
                        memberships,
                        List.of("--analysis", "raw --biascor none"))
                .estimates();
        JsonNode corrected = estimates.get(0);
        JsonNode raw = estimates.get(1);

        assertThat(mean(corrected, "omega_m")).isCloseTo(0.33, within(3 * sd(corrected, "omega_m")));
        assertThat(mean(raw, "omega_m")).isGreaterThan(0.33 + 6 * sd(raw, "omega_m"));
        assertThat(corrected.path("n")).isEqualTo(raw.path("n"));
        assertThat(corrected.at("/biasCorrection/applied").asText()).isEqualTo("all");
        assertThat(corrected.at("/biasCorrection/by")).hasToString("[\"simulation\"]");
        assertThat(raw.at("/biasCorrection/by")).isEmpty();
        assertThat(corrected.at("/health/warnings")).isEmpty();
        assertThat(number(corrected, "/errorBudget/omega_m/bySystematic/biascor")
                        / number(corrected, "/errorBudget/omega_m/statistical"))
                .isCloseTo(Math.sqrt((double) DATA.size() / SIMULATION.size()), withinPercentage(30));
        List<Csv.Row> rows = Csv.read(memberships);
        assertThat(rows.stream()
                        .mapToDouble(row -> 1 - row.number("posteriorPIa"))
                        .sum())
                .isCloseTo(number(corrected, "/contaminants/expectedNonIa"), withinPercentage(2));
        assertThat(rows.stream()
                        .mapToDouble(row -> 1 - row.number("uncorrectedPosteriorPIa"))
                        .sum())
                .isCloseTo(number(corrected, "/contaminants/uncorrectedExpectedNonIa"), withinPercentage(2));
        Schemas.assertConforms("contaminants", corrected.path("contaminants"));
        Schemas.assertConforms("estimate", ((ObjectNode) corrected).without(List.of("contaminants", "rows")));
    }

    @Test
    void tablesCorrectEachAnalysisUnderItsOwnCuts() {
        List<JsonNode> estimates = Cli.run(
                        "fit --json",
                        data,
                        "--contaminant linear",
                        QUICK,
                        "--biascor",
                        simulation,
                        List.of("--analysis", "blue --cut c<0", "--analysis", "red --cut c>=0"))
                .estimates();

        assertThat(estimates)
                .hasSize(3)
                .allSatisfy(estimate ->
                        assertThat(mean(estimate, "omega_m")).isCloseTo(0.33, within(3 * sd(estimate, "omega_m"))));
        assertThat(number(estimates.get(1), "/biasCorrection/simulation/objects")
                        + number(estimates.get(2), "/biasCorrection/simulation/objects"))
                .isEqualTo(number(estimates.get(0), "/biasCorrection/simulation/objects"));
        assertThat(Cli.run("fit --json --biascor", ofDistances, data, "--contaminant linear", QUICK)
                        .estimate()
                        .path("parameters"))
                .isEqualTo(estimates.get(0).path("parameters"));
    }

    @Test
    void severalTablesMayRepeatTheirIdsAndComeAsAPatternOrAFolder() throws IOException {
        Path tables = Files.createDirectory(folder.resolve("tables"));
        Path first = Detections.write(SIMULATION.subList(0, 600), tables.resolve("a.jsonl"));
        Path second = Detections.write(
                DATA.subList(0, 600).stream()
                        .map(each -> withTruthOf(0.25, each))
                        .toList(),
                tables.resolve("b.jsonl"));

        assertThat(number(Json.parse(Cli.run("biascor", tables).requireSuccess().out()), "/simulation/objects"))
                .isEqualTo(1200);
        assertThat(Cli.run("check --biascor", first, second, "--seed 2")
                        .estimate()
                        .path("settingsDigest"))
                .isEqualTo(Cli.run("check --biascor", tables).estimate().path("settingsDigest"))
                .isNotEqualTo(Cli.run("check --biascor", first).estimate().path("settingsDigest"));
    }

    @Test
    void snanasSimulationIsCorrectedByTheOthers() throws Exception {
        List<AnalysisSpec> analyses = Cli.analyses(
                SnanaSimulations.CUTS,
                "--cosmology flat-lcdm --likelihood population --biascor",
                biascor(
                        SnanaSimulations.others(1),
                        SnanaSimulations.COLUMNS,
                        SnanaSimulations.CUTS,
                        "--likelihood population"));
        List<Detection> survey = SnanaSimulations.read(1);

        Report report = new Engine(
                        analyses, Engine.sampler(256, 1), new Catalog(AnalysisSpec.cutFields(analyses)), Map.of())
                .fit(survey)
                .reports()
                .get(0);

        var truth = SnanaSimulations.Memberships.of(report, survey);
        assertThat(mean(report.estimate(), "omega_m"))
                .isCloseTo(SnanaSimulations.OMEGA_M, within(3 * sd(report.estimate(), "omega_m")));
        assertThat(sd(report.estimate(), "omega_m")).isLessThan(0.01);
        assertThat(number(report.contaminants(), "/expectedNonIa")).isCloseTo(truth.nonIa(), withinPercentage(10));
        assertThat(truth.squaredErrors().get("posteriorPIa"))
                .isLessThan(truth.squaredErrors().get("pIa"));
        // A distant contaminant can well bend the contaminants' own curve.
        assertThat(report.estimate().at("/health/warnings"))
                .allMatch(warning -> warning.asText().matches("the object .* alone moves a[0-2] by .*"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --cut x1<2 --min-z 0.02         | --cut is [] there and ["x1<2.0"] here | --min-z is 0.01 there and 0.02 here
            --typical-errors --alpha 0.2    | --typical-errors is false there       | --alpha is 0.15 there
            --prior tau=fixed(0.1)          | --prior is {} there                   | the analysis main
            --subsurvey deep=24             | --subsurvey                           | "deep":24.0
            --compare-samples               | the analysis spectro                  | the simulation's tables
            """)
    void aFileMadeUnderOtherSettingsIsRefusedWithTheirNames(String options, String one, String other) {
        Cli.run("fit", data, MODEL, options, "--biascor", correction).requireRefusal(one, other);
    }

    @Test
    void itDoesNotDependOnTheCosmologyProbesSystematicsOrBlindingAndBringsItsDepths() {
        for (String options : List.of(
                "--cosmology flat-w0wa --prior w0=fixed(-1) --cmb --prior h0=uniform(60,80)",
                "--systematic a --prior shift.a=fixed(1) --blinding-key k --cosmology spline")) {
            assertThat(Cli.run("check --likelihood population --contaminant linear --biascor", correction, options)
                            .estimate()
                            .at("/settings/population/subsurvey"))
                    .hasToString("{\"deep\":24.3,\"local\":\"complete\",\"wide\":22.5}");
        }
        Cli.run("check --contaminant linear --biascor", correction)
                .requireRefusal("--likelihood is \"population\" there and \"distance\" here");
    }

    @Test
    void aSimulationNeedsOneTruth() throws IOException {
        Path untrue = write(
                "untrue",
                SIMULATION.stream()
                        .limit(50)
                        .map(each -> Detections.edit(each, json -> json.remove("trueMu")))
                        .toList());

        Cli.run("biascor", untrue)
                .requireRefusal("untrue", "no column gives the true distance modulus: SIM_DLMAG or trueMu");
        Cli.run("fit", data, "--biascor", untrue).requireRefusal("must hold its truth");
        Cli.run("biascor", simulation, data).requireRefusal("follows no single cosmology");
        Cli.run("biascor", simulation, "--cut x1>9").requireRefusal("too few simulated objects", "x1>9.0");
    }

    @Test
    void aDamagedOrLaterFileIsRefused() throws IOException {
        String text = Files.readString(ofDistances);
        Map<String, String> faults = Map.of(
                text.substring(0, text.length() / 2),
                "damaged",
                text.replace("\"version\" : 1", "\"version\" : 2"),
                "of version '2'",
                text.replaceFirst("\"offset\" : [^,]*,", ""),
                "damaged",
                text.replaceFirst("\"covariance\" : \\[ \\[ ", "$0-"),
                "not positive definite",
                "",
                "is empty");

        for (Map.Entry<String, String> fault : faults.entrySet()) {
            Cli.run(
                            "check --contaminant linear --biascor",
                            Files.writeString(folder.resolve("bad.json"), fault.getKey()))
                    .requireRefusal(fault.getValue());
        }
    }

    @Test
    void theFirstVersionOfTheFileStillOpensHoweverItIsSaved() throws IOException {
        Path saved = Path.of("src/test/resources/biascor-1.json");
        Path windows = Files.writeString(
                folder.resolve("windows.json"), Files.readString(saved).replace("\n", "\r\n"), StandardCharsets.UTF_16);
        AnalysisSpec spec =
                Cli.analyses("--likelihood population --biascor", saved).get(0);

        assertThat(spec.correction().offset("deep", 0.5)).isBetween(-0.2, -0.05);
        assertThat(Cli.analyses("--likelihood population --biascor", windows).get(0))
                .isEqualTo(spec);
    }

    @Test
    void whatTheSimulationLacksIsCounted() throws IOException {
        Predicate<Detection> isDeep = each -> each.object().survey().equals("deep");
        List<Detection> partial = SIMULATION.stream()
                .filter(each -> isDeep.test(each)
                        ? each.measurement().z() < 0.7
                        : each.object().survey().equals("wide")
                                && each.object().id().endsWith("0"))
                .toList();
        double furthest = partial.stream()
                .filter(isDeep)
                .mapToDouble(each -> each.measurement().z())
                .max()
                .orElseThrow();
        long local = DATA.stream()
                .filter(each -> each.object().survey().equals("local"))
                .count();
        long wide = DATA.stream()
                .filter(each -> each.object().survey().equals("wide"))
                .count();
        double nearest = partial.stream()
                .filter(isDeep)
                .mapToDouble(each -> each.measurement().z())
                .min()
                .orElseThrow();
        long outside = DATA.stream()
                .filter(isDeep)
                .filter(each ->
                        each.measurement().z() > furthest || each.measurement().z() < nearest)
                .count();

        Cli fit = Cli.run("fit --json", data, "--contaminant linear", QUICK, "--biascor", write("partial", partial));

        assertThat(fit.estimate().at("/biasCorrection/applied").asText()).isEqualTo("some");
        assertThat(fit.err())
                .contains(local + " objects are not corrected, because the simulation lacks their subsurvey: 'local'")
                .contains("subsurvey 'deep': " + outside + " objects lie at redshifts that the simulation lacks")
                .containsPattern(
                        "subsurvey 'wide': the simulation is smaller than the data, with \\d+ objects for " + wide);
    }

    @Test
    void dataThatDifferFromTheSimulationAreNamed() throws IOException {
        Path stretched = write(
                "stretched",
                DATA.stream()
                        .filter(each -> each.measurement().salt().x1() > -0.5)
                        .toList());

        assertThat(Cli.run("fit", stretched, "--contaminant linear", QUICK, "--biascor", ofDistances)
                        .requireSuccess()
                        .err())
                .contains("subsurvey 'deep': its mean stretch differs from the simulation's")
                .doesNotContain("no bias correction");
    }

    @Test
    void aSimulationOfIaAloneNeedsNoClassifierAndIsSaidToBeOne() throws IOException {
        List<String> rows = SIMULATION.stream()
                .filter(each -> each.measurement().valueOf("trueIa") == 1)
                .limit(2000)
                .map(each -> ((ObjectNode) Json.parse(DetectionJson.write(each)))
                        .without(List.of("pIa", "confirmed"))
                        .toString())
                .toList();

        Cli fit = Cli.run(
                "fit --json",
                data,
                "--contaminant linear",
                QUICK,
                "--biascor",
                Files.write(folder.resolve("ia.jsonl"), rows));

        assertThat(fit.estimate().path("contaminants").has("uncorrectedExpectedNonIa"))
                .isFalse();
        assertThat(fit.err()).contains("the simulation is of Ia alone").doesNotContain("--contaminant none");
    }

    @Test
    void aCutOnTheFitsIsWarnedOfUnlessItIsCorrected() throws IOException {
        Path few = write("few", DATA.subList(0, 200));
        String options = PopulationMock.OPTIONS
                + " --contaminant none --particles 128 --cosmology flat-lcdm --cut x1ERR<0.8;z<1";

        assertThat(Cli.run("fit", few, options).requireSuccess().err())
                .contains("does not model, which biases the cosmology: x1ERR<0.8. Correct");
        assertThat(Cli.run("fit", few, options, "--biascor", write("some", SIMULATION.subList(0, 1500)))
                        .requireSuccess()
                        .err())
                .doesNotContain("does not model");
    }

    private static Detection withTruthOf(double omegaM, Detection detection) {
        double z = detection.measurement().z();
        return Detections.edit(
                detection,
                json -> json.put(
                        "trueMu",
                        new Cosmology(omegaM, 1 - omegaM, -1, 0, 70).distances().modulus(z, z)));
    }

    private static Path write(String name, List<Detection> survey) throws IOException {
        return Detections.write(survey, folder.resolve(name + ".jsonl"));
    }

    private static Path biascor(Object... arguments) throws IOException {
        return Files.writeString(
                Files.createTempFile(folder, "biascor", ".json"),
                Cli.run("biascor", Cli.words(arguments)).requireSuccess().out());
    }
}

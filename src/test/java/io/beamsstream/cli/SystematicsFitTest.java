package io.beamsstream.cli;

import static io.beamsstream.testing.Json.mean;
import static io.beamsstream.testing.Json.number;
import static io.beamsstream.testing.Json.sd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.TableOptions;
import io.beamsstream.cli.options.SystematicOption;
import io.beamsstream.cli.options.TableArguments;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.testing.CorrelatedSurvey;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

class SystematicsFitTest {
    private static final String FIT = "fit --json --contaminant none --cosmology flat-lcdm --total-errors";

    @TempDir
    Path folder;

    @Test
    void shiftsEqualTheCovarianceThatTheyImply() throws IOException {
        CorrelatedSurvey survey = new CorrelatedSurvey(folder, 300);
        String fit = FIT + " --particles 8192";
        JsonNode shifted = Cli.run(fit, survey.table(), "--systematic *").estimate();

        for (String other : List.of(
                "--covariance " + survey.text("whole.txt", survey.covariance(true)),
                "--systematic-covariance " + survey.text("systematic.txt", survey.covariance(false)),
                "--covariance " + survey.npz("whole.npz", survey.covariance(true)))) {
            JsonNode dense = Cli.run(fit, survey.table(), other).estimate();
            for (String name : List.of("omega_m", "h0")) {
                assertThat(mean(dense, name))
                        .as(other)
                        .isCloseTo(mean(shifted, name), within(0.06 * sd(shifted, name)));
                assertThat(sd(dense, name)).as(other).isCloseTo(sd(shifted, name), withinPercentage(4));
            }
            assertThat(number(dense, "/logEvidence")).isCloseTo(number(shifted, "/logEvidence"), within(0.05));
        }
    }

    @Test
    void theBudgetIsWhatFitsWithEachSystematicAloneGive() throws IOException {
        Path table = new CorrelatedSurvey(folder, 1000).table();
        List<String> analyses = new ArrayList<>(List.of("--analysis=statistical --systematic none"));
        CorrelatedSurvey.SYSTEMATICS.forEach(name -> analyses.add("--analysis=" + name + " --systematic " + name));

        List<JsonNode> fits =
                Cli.run(FIT, table, "--particles 8192 --systematic *", analyses).estimates();

        JsonNode budget = fits.get(0).at("/errorBudget/omega_m");
        double statistical = sd(fits.get(1), "omega_m");
        assertThat(fits.get(0).path("errors").asText()).isEqualTo("statistical and systematic");
        assertThat(fits.get(1).has("errorBudget")).isFalse();
        assertThat(number(budget, "/total"))
                .isCloseTo(sd(fits.get(0), "omega_m"), within(1e-9))
                .isGreaterThan(2 * statistical);
        assertThat(number(budget, "/statistical")).isCloseTo(statistical, withinPercentage(6));
        for (JsonNode alone : fits.subList(2, fits.size())) {
            double added =
                    number(budget, "/bySystematic/" + alone.path("analysis").asText());
            assertThat(Math.hypot(statistical, added)).isCloseTo(sd(alone, "omega_m"), withinPercentage(6));
        }
        assertThat(Cli.run(FIT.replace("--json", ""), table, "--systematic *").out())
                .containsPattern(
                        "error budget +omega_m\\s+total +0\\.0\\d+\\s+statistical +0\\.0\\d+\\s+systematic +0\\.0\\d+\\s+colour");
    }

    @Test
    void aSystematicThatNoObjectHasAndShiftsThatNoneNamesAreWarnedOf() throws IOException {
        Path table = new CorrelatedSurvey(folder, 50).table();

        Cli named = Cli.run(
                FIT,
                table,
                "--systematic *o* --systematic typo --systematic zp-* --min-z 0.1 --prior shift.colour=fixed(0)");

        assertThat(named.err()).contains("add nothing to the errors: 'lowz', 'typo', 'zp-*'");
        assertThat(named.estimate().path("parameters").fieldNames())
                .toIterable()
                .containsExactly("omega_m", "h0", "shift.lowz", "shift.typo");
        assertThat(number(named.estimate(), "/health/systematics/colour")).isEqualTo(number(named.estimate(), "/n"));
        assertThat(Cli.run(FIT, table).err()).contains("the table's shifts are not used");
    }

    @Test
    void aVariantsShiftsAreItsScaledDifferencesInHubbleResidual() throws Exception {
        Path table =
                write("main.csv", "id,survey,z,mu,muErr", "a,1,0.1,38.3,0.1", "b,1,0.5,42.3,0.1", "c,1,0.9,43.8,0.1");
        Path variant = write(
                "variant:1.csv", "CID,IDSURVEY,zHD,MU", "b,1.0,0.5,42.34", "a,1.0,0.101,38.3", "other,1.0,0.3,41");
        StringWriter err = new StringWriter();

        List<Detection> rows = read(table, err, "--systematic", "cal=" + variant + ":0.5");

        DistanceCurve curve = Cosmology.FIDUCIAL.distances();
        assertThat((double) rows.get(0).shifts().value(0))
                .isCloseTo(0.5 * (curve.modulus(0.1, 0.1) - curve.modulus(0.101, 0.101)), within(1e-7));
        assertThat(rows.get(1).shifts()).hasToString("{shift.cal.mu=" + (double) 0.02f + "}");
        assertThat(rows.get(2).shifts()).isEqualTo(Shifts.NONE);
        assertThat(err.toString())
                .contains(
                        "lacks 1 of the main table's 3 objects, such as 'c'",
                        "stay in the sample, with no shift for cal");
    }

    @Test
    void aVariantOfFitsMovesTheFitsOrTheDistancesButNeverBoth() throws Exception {
        String header = "id,z,mu,muErr,x0,x0Err,x1,x1Err,c,cErr";
        Path table = write("main.csv", header, "a,0.1,38.3,0.1,1e-4,1e-6,0.5,0.1,0,0.02");
        String option = "cal=" + write("variant.csv", header, "a,0.1,38.55,0.1,1e-5,1e-7,0.75,0.1,0.125,0.02");

        assertThat(read(table, new StringWriter(), "--systematic", option)
                        .get(0)
                        .shifts())
                .hasToString("{shift.cal.mu=0.25}");
        for (String distance : List.of("salt", "either")) {
            assertThat(read(table, new StringWriter(), "--systematic", option, "--distance", distance)
                            .get(0)
                            .shifts())
                    .hasToString("{shift.cal.mB=2.5, shift.cal.x1=0.25, shift.cal.c=0.125}");
        }
    }

    @Test
    void aJoinedColumnDisplacesNoPublishedNameUnlessItIsAskedFor() throws Exception {
        Path table = write("main.csv", "id,redshift,MU_SH0ES,muErr", "a,0.1,38.3,0.1");
        Path lcparam = write("lcparam.txt", "#name zcmb zhel dz mb dmb", "a 0.1 0.1 0 38.3 0.1");
        String other = write("other.csv", "id,zHD,mu,pIa", "a,0.11,38.5,0.5").toString();
        StringWriter err = new StringWriter();

        assertThat(List.of(
                        read(table, err, "--join", other).get(0),
                        read(lcparam, err, "--join", other).get(0),
                        read(table, err, "--join", other, "--column", "z=zHD").get(0)))
                .map(row -> row.measurement().z() + " " + row.measurement().mu())
                .containsExactly("0.1 38.3", "0.1 38.3", "0.11 38.3");
        assertThat(err.toString()).contains("its own are used: 'zHD', 'mu'");
    }

    @Test
    void aJoinGoesByIdAndSurveyAndSaysWhatItLacks() throws Exception {
        Path table =
                write("main.csv", "id,survey,z,mu,muErr", "a,A,0.1,38.3,0.1", "a,B,0.5,42.3,0.1", "c,B,0.9,43.8,0.1");
        Path bySurvey = write("one.txt", "CID IDSURVEY zHD shift.s.mu", "a B 0.7 0.5", "a A 0.7 0.25");
        Path byId = write("two.csv", "id;pIa", "a;0,5", "c;1");
        StringWriter err = new StringWriter();

        List<Detection> rows = read(table, err, "--join", bySurvey.toString(), "--join", byId.toString());

        assertThat(rows)
                .map(row -> row.shifts() + " " + row.measurement().z() + " "
                        + row.measurement().pIa())
                .containsExactly("{shift.s.mu=0.25} 0.1 0.5", "{shift.s.mu=0.5} 0.5 0.5", "{} 0.9 1.0");
        assertThat(err.toString())
                .contains(
                        "one.txt: it lacks 1 of the main table's 3 objects",
                        "makes a shift zero",
                        "its own are used: 'zHD'");
    }

    @Test
    void badShiftsAreRefusedWithTheirCause() throws IOException {
        Path table = write("main.csv", "id,z,mu,muErr,shift.a.mu", "a,0.1,38.3,0.1,0.01");
        String many =
                IntStream.range(0, 129).mapToObj(i -> ",shift.s" + i + ".mu").collect(Collectors.joining());

        Cli.run(FIT, write("many.csv", "id,z,mu,muErr" + many)).requireRefusal("129 systematics; the limit is 128");
        Cli.run(FIT, write("text.csv", "id,z,mu,muErr,shift.a.mu", "a,0.1,38.3,0.1,big"))
                .requireRefusal("line 2: shift.a.mu is 'big'");
        Cli.run(FIT, table, "--join", write("twice.csv", "id,p", "a,1", "a,2"))
                .requireRefusal("twice.csv: line 3: an earlier row");
        Cli.run(FIT, table, "--join", write("other.csv", "id,p", "b,1"))
                .requireRefusal("has none of the main table's 1 objects");
        Cli.run(FIT, table, "--systematic a=" + table).requireRefusal("already have shifts for a");
        Cli.run(FIT, table, "--systematic b=" + table + ":0").requireRefusal("a scale other than zero");
        Cli.run(FIT, table, "--systematic <b>").requireRefusal("cannot name a systematic");
        Cli.serve("--systematic b=" + table).requireRefusal("Give it to replay");
        assertThat(Cli.run(FIT, write("typo.csv", "id,z,mu,muErr,shift.a.mag", "a,0.1,38.3,0.1,1"))
                        .err())
                .contains("no shifts are read from 'shift.a.mag'");
    }

    private static List<Detection> read(Path table, StringWriter err, String... options) throws Exception {
        TableArguments arguments = new TableArguments();
        CommandLine parser = CommandParser.of(arguments).setUnmatchedArgumentsAllowed(true);
        List<String> variants = parser.parseArgs(options).unmatched();
        return arguments
                .read(
                        List.of(table),
                        new TableArguments.Wanted(TableOptions.Probability.NOT_NEEDED, false, true),
                        SystematicOption.withTables(variants),
                        new Terminal(new PrintWriter(err), new PrintWriter(err)))
                .detections();
    }

    private Path write(String name, String... lines) throws IOException {
        return Files.write(folder.resolve(name), List.of(lines));
    }
}

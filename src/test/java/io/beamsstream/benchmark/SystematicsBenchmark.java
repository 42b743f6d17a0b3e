package io.beamsstream.benchmark;

import static io.beamsstream.benchmark.Rates.print;

import io.beamsstream.cli.Cli;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.CorrelatedSurvey;
import io.beamsstream.testing.Needs;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a dense covariance costs against emcee, and what shifts cost in a small heap. */
class SystematicsBenchmark {
    /** Some twenty-five of its autocorrelation times. A longer chain would find that time longer, and so flatter us. */
    private static final int EMCEE_STEPS = 4000;

    @TempDir
    Path folder;

    @Test
    void denseCovariance() throws Exception {
        CorrelatedSurvey survey = new CorrelatedSurvey(folder, 1800);
        Path table = survey.table();
        Path matrix = survey.text("covariance.txt", survey.covariance(true));

        double ours = new Rounds<>(() -> BeamsProcess.fitSeconds(
                        Map.of(), table, "--contaminant none --cosmology flat-w0wa --covariance", matrix))
                .print("1,800 rows in w0-wa: beams fit, whole process", seconds -> seconds, "s");
        String report = Needs.python("emcee", "src/test/resources/emcee-covariance.py", table, matrix, EMCEE_STEPS)
                .strip();
        double emcee = Baselines.lastNumber(report);

        print("emcee, " + report.substring(0, report.lastIndexOf(':')), emcee, "s");
        print("beams fit against emcee", emcee / ours, "x faster");
    }

    @Test
    void aMillionDistancesWithTenShiftsEachInFit() throws Exception {
        String rows = Cli.run("simulate --count 1000000").requireSuccess().out();
        Path table = ShiftedTable.write(rows.lines(), 10, 10, List.of("mu"), folder.resolve("million.csv"));

        print(
                "10^6 distances with ten shifts: fit in a heap of 1 GiB",
                BeamsProcess.fitSeconds(Map.of("JAVA_OPTS", "-Xmx1g"), table, "--cosmology flat-lcdm --systematic *"),
                "s");
    }
}

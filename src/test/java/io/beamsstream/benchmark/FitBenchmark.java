package io.beamsstream.benchmark;

import static io.beamsstream.benchmark.Rates.print;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.model.distance.KernelTimings;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Json;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The kernel and {@code fit}, against the baselines where they are present. -Djdks=HOME,HOME names the JDKs to time. */
class FitBenchmark {
    private static final List<String> JDKS =
            List.of(System.getProperty("jdks", System.getProperty("java.home")).split(",", -1));

    /** About fifteen of its autocorrelation times. A longer chain would find that time longer, and so flatter us. */
    private static final int EMCEE_STEPS = 1500;

    /** Terms are in nanoseconds and fits in seconds. A baseline that is absent is NaN. */
    private record Round(
            double smc, double termInC, double term, double fit, double fitOnOneThread, double secondThreadsGain) {}

    @Test
    void againstTheBaselines() throws Exception {
        Path table = SharedData.table("gaussian-simulation.csv");
        List<Double> fits = new ArrayList<>();
        for (String jdk : JDKS) {
            String name = Path.of(jdk).getFileName() + ": ";
            Rounds<Round> rounds = new Rounds<>(() -> round(jdk, table));
            rounds.print(name + "smc.py, the sampling alone", Round::smc, "s");
            rounds.print(name + "its C kernel", Round::termInC, "ns");
            rounds.print(name + "kernel, one thread", Round::term, "ns");
            rounds.print(name + "kernel against C", each -> each.term / each.termInC, "x");
            if (System.getProperty("os.arch").equals("amd64")) {
                print(name + "kernel on AVX2", jmh("term", jdk, 1, "-XX:UseAVX=2"), "ns");
            }
            rounds.print(name + "refresh, two threads against one", Round::secondThreadsGain, "x");
            fits.add(rounds.print(name + "beams fit, whole process", Round::fit, "s"));
            rounds.print(name + "beams fit against smc.py", each -> each.smc / each.fit, "x faster");
            rounds.print(name + "beams fit --threads 1", Round::fitOnOneThread, "s");
        }
        if (Files.isDirectory(Baselines.FOLDER)) {
            double emcee = Baselines.lastNumber(
                    Needs.python("emcee", "-B", Baselines.FOLDER.resolve("emcee_refit.py"), table, EMCEE_STEPS));
            print("emcee, 1,000 effective samples", emcee, "s");
            fits.forEach(fit -> print("beams fit against emcee", emcee / fit, "x faster"));
        }
    }

    private static Round round(String jdk, Path table) throws Exception {
        JsonNode smc = Files.isDirectory(Baselines.FOLDER)
                ? Json.parse(Needs.python("scipy", "-B", Baselines.FOLDER.resolve("smc.py"), table))
                : Json.MAPPER.missingNode();
        return new Round(
                smc.path("seconds").asDouble(Double.NaN),
                smc.path("nsPerTerm").asDouble(Double.NaN),
                jmh("term", jdk, 1),
                fitSeconds(jdk, table, ""),
                fitSeconds(jdk, table, "--threads 1"),
                jmh("refresh", jdk, 1) / jmh("refresh", jdk, 2));
    }

    private static double jmh(String method, String jdk, int threads, String... flags)
            throws IOException, RunnerException {
        return new Runner(new OptionsBuilder()
                        .include(KernelTimings.class.getName() + "." + method)
                        .param("threads", Integer.toString(threads))
                        .jvm(jdk + "/bin/java")
                        .jvmArgs("--add-modules=jdk.incubator.vector")
                        .jvmArgsPrepend(launcherTuning())
                        .jvmArgsAppend(flags)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle()
                .getPrimaryResult()
                .getScore();
    }

    /** So that the kernel is timed as users' processes compile it. */
    private static String[] launcherTuning() throws IOException {
        Matcher tuning = Pattern.compile("tuning='(.+)'").matcher(Files.readString(Path.of("src/main/dist/bin/beams")));
        assertThat(tuning.find()).isTrue();
        return tuning.group(1).split(" ", -1);
    }

    private static double fitSeconds(String jdk, Path table, String options) throws Exception {
        return BeamsProcess.fitSeconds(Map.of("JAVA_HOME", jdk), options, table);
    }
}

package io.beamsstream.benchmark;

import static io.beamsstream.benchmark.Rates.print;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.beamsstream.testing.AnyModel;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import io.beamsstream.testing.Needs;
import io.beamsstream.testing.RunningService;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A catalogue of ten million galaxies, in {@code match} and in the service. -Dgalaxies sets another number. */
@Timeout(value = 2, unit = TimeUnit.HOURS)
class SkyBenchmark {
    private static final int GALAXIES = Integer.getInteger("galaxies", 10_000_000);
    private static final int OBJECTS = 20_000;
    private static final Map<String, String> HEAP = BeamsProcess.withJavaOption("-Xmx512m");

    private record Round(double read, double one, double match) {}

    @TempDir
    static Path folder;

    private static Path galaxies;
    private static final List<String> PLACES = new ArrayList<>();

    /** Over a thousand square degrees, which is as dense as a catalogue of a hundred million over a quarter of the sky. */
    @BeforeAll
    static void write() throws IOException {
        Random random = new Random(1);
        galaxies = folder.resolve("galaxies.csv");
        try (Writer table = Files.newBufferedWriter(galaxies)) {
            table.write("id,ra,dec,a,b,positionAngle,z,zErr,logMass\n");
            for (int i = 0; i < GALAXIES; i++) {
                String place = random.nextInt(30_000_000, 80_000_000) / 1e6 + ","
                        + random.nextInt(-30_000_000, -10_000_000) / 1e6;
                table.write(i + "," + place + "," + random.nextInt(100, 300) / 100.0 + ","
                        + random.nextInt(30, 100) / 100.0 + "," + random.nextInt(180) + ","
                        + random.nextInt(1000, 99_999) / 1e5 + ",0.001," + random.nextInt(800, 1150) / 100.0 + "\n");
                if (i % (GALAXIES / OBJECTS) == 0) {
                    PLACES.add(place);
                }
            }
        }
    }

    @Test
    void match() throws Exception {
        Path objects = Files.writeString(folder.resolve("objects.csv"), "ra,dec\n" + String.join("\n", PLACES));
        Path one = Files.writeString(folder.resolve("one.csv"), "ra,dec\n" + PLACES.get(0));

        Rounds<Round> rounds = new Rounds<>(
                3, () -> new Round(secondsToRead(), secondsToMatch(one, 1), secondsToMatch(objects, OBJECTS)));

        rounds.print("match, 20,000 objects", Round::match, "s");
        rounds.print(
                "Against FastCSV and parsing every number, in a warm process", round -> round.match / round.read, "x");
        rounds.print("Against match with one object, which only reads", round -> round.match / round.one, "x");
    }

    @Test
    void service() throws Exception {
        try (Deployment kafka = new Deployment()) {
            RunningService service = kafka.serve(
                            HEAP,
                            "--roles assemble --refit-delay 1 --state-dir",
                            folder.resolve("stores"),
                            AnyModel.options())
                    .awaitReady();
            for (int i = 0; i < OBJECTS; i++) {
                kafka.send(
                        "observations",
                        null,
                        "{'id': '%d', 'ra': %s, 'mu': 41, 'muErr': 0.2, 'pIa': 1}"
                                .formatted(i, PLACES.get(i).replace(",", ", 'dec': ")));
            }
            long began = System.nanoTime();
            Process load = new BeamsProcess(HEAP, "load --galaxies", galaxies, kafka.options()).process();
            assertThat(load.waitFor()).isZero();
            print("load --galaxies", (System.nanoTime() - began) / 1e9, "s");
            await().atMost(Duration.ofHours(1))
                    .pollInterval(Duration.ofSeconds(10))
                    .until(() -> {
                        int found = (int) kafka.readLatest("detections").values().stream()
                                .filter(sent -> sent.path("hostDistance").asDouble(1) == 0)
                                .count();
                        System.out.println(found + " have their hosts");
                        return found == OBJECTS;
                    });

            print("Until every object has its host, in a heap of 512 MiB", (System.nanoTime() - began) / 1e9, "s");
            print("Live heap", service.process.liveMegabytes(), "MiB");
            print(
                    "Stores on disk",
                    Double.parseDouble(
                            Needs.output("du -sm", folder.resolve("stores")).split("\\s", -1)[0]),
                    "MiB");
            print(
                    "Resident",
                    Double.parseDouble(Needs.output(
                                            "ps -o rss= -p",
                                            service.process.process().pid())
                                    .strip())
                            / 1024,
                    "MiB");
            service.close();
            kafka.deleteEveryTopic();
        }
    }

    private static double secondsToRead() throws IOException {
        long began = System.nanoTime();
        try (CsvReader<CsvRecord> rows = CsvReader.builder().ofCsvRecord(galaxies)) {
            assertThat(rows.stream()
                            .skip(1)
                            .mapToDouble(row -> row.getFields().stream()
                                    .mapToDouble(Double::parseDouble)
                                    .sum())
                            .sum())
                    .isPositive();
        }
        return (System.nanoTime() - began) / 1e9;
    }

    private static double secondsToMatch(Path objects, int count) throws Exception {
        BeamsProcess match = new BeamsProcess(HEAP, "match", objects, "--galaxies", galaxies).requireSuccess();
        double seconds = match.seconds();
        assertThat(match.log()).contains("%d of %1$d objects have a host".formatted(count));
        return seconds;
    }
}

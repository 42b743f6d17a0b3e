package io.beamsstream.stream.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.testing.Needs;
import io.beamsstream.testing.RunningService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.assertj.core.api.SoftAssertions;

/** What the processes and the compacted topics use, sampled over time. Linux only, because it reads {@code /proc}. */
final class ResourceLog {
    /** The peak may rise by the share {@code growth}, and by {@code slack} besides, which matters for a small value. */
    private record Series(double growth, double slack, List<Double> values) {}

    private final Map<String, Series> series = new TreeMap<>();

    void sample(String name, RunningService service) throws IOException {
        Path process = Path.of("/proc", Long.toString(service.process.process().pid()));
        // The histogram follows a full collection, and its last line is the total.
        String histogram = jcmd(process, "GC.class_histogram");
        String total = histogram.strip().replaceFirst("(?s).*\\s", "");
        add(name + ": live heap, MB", 0.05, 2, Long.parseLong(total) / 1e6);
        add(name + ": threads", 0, 4, (double) count(process.resolve("task")));
        add(name + ": file handles", 0, 12, (double) count(process.resolve("fd")));
        String resident = Files.readString(process.resolve("status")).replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1");
        add(name + ": resident memory, MB", 0.02, 0, Long.parseLong(resident) * 1024 / 1e6);
        String tracked = jcmd(process, "VM.native_memory");
        add(name + ": committed heap, MB", 0.1, 0, committed(tracked, "Java Heap"));
        add(name + ": compiled code, MB", 0.1, 0, committed(tracked, "Code"));
        add(
                name + ": the JVM's other memory, MB",
                0.1,
                0,
                committed(tracked, "Total:") - committed(tracked, "Java Heap") - committed(tracked, "Code"));
    }

    /** Their cache fills slowly, so they may rise as far as their budget. */
    void sampleStores(String name, RunningService service, int budgetMib) throws IOException, InterruptedException {
        double mebibytes = service.metric("beams_store_memory_bytes") / (1 << 20);
        assertThat(mebibytes).as("the stream stores' memory").isLessThanOrEqualTo(budgetMib);
        add(name + ": stream stores in memory, MiB", 0, budgetMib, mebibytes);
    }

    /** A compacted topic's size is a saw tooth, and a tooth's height depends on when the cleaner comes by. */
    void sample(Admin admin, Set<String> topics) throws ExecutionException, InterruptedException {
        Map<String, Long> sizes = new HashMap<>();
        admin.describeLogDirs(List.of(1))
                .allDescriptions()
                .get()
                .get(1)
                .values()
                .forEach(folder -> folder.replicaInfos()
                        .forEach((partition, replica) -> sizes.merge(partition.topic(), replica.size(), Long::sum)));
        topics.forEach(topic -> add(topic + ", MB", 0.25, 0, sizes.get(topic) / 1e6));
    }

    /** Compares the peak of the last third of the run with that of the middle third. Steady growth from nothing is 50%. */
    void assertLevel() {
        System.out.printf("%-52s %s%n", "Peak in each third of the run", "    first    middle      last");
        SoftAssertions.assertSoftly(softly -> series.forEach((name, each) -> {
            double middle = peak(each.values, 1);
            double last = peak(each.values, 2);
            System.out.printf("%-52s %9.2f %9.2f %9.2f%n", name, peak(each.values, 0), middle, last);
            softly.assertThat(last)
                    .as("%s: %s", name, each.values)
                    .isPositive()
                    .isLessThanOrEqualTo(middle * (1 + each.growth) + each.slack);
        }));
    }

    /** A line for each series. */
    void write(Path file) throws IOException {
        Files.write(
                file,
                series.entrySet().stream()
                        .map(each -> each.getKey() + " " + each.getValue().values)
                        .toList());
    }

    private void add(String name, double growth, double slack, double value) {
        series.computeIfAbsent(name, unused -> new Series(growth, slack, new ArrayList<>()))
                .values
                .add(value);
    }

    private static String jcmd(Path process, String command) {
        return Needs.output(
                Path.of(System.getProperty("java.home"), "bin", "jcmd"),
                "-J-XX:TieredStopAtLevel=1",
                process.getFileName(),
                command);
    }

    private static double committed(String report, String category) {
        return Long.parseLong(
                        report.replaceFirst("(?s).*?" + category + " \\(?reserved=\\d+KB, committed=(\\d+)KB.*", "$1"))
                * 1024
                / 1e6;
    }

    private static double peak(List<Double> values, int third) {
        return Collections.max(values.subList(third * values.size() / 3, (third + 1) * values.size() / 3));
    }

    private static long count(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.count();
        }
    }
}

package io.beamsstream.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A real {@code bin/beams} process, from the distribution unpacked outside the project. */
public final class BeamsProcess implements AutoCloseable {
    /** Generous, because it only bounds how long a failing test takes. */
    public static final Duration PATIENCE = Duration.ofMinutes(3);

    /** For a JVM that does too little work to repay its optimising compiler. */
    public static final String QUICK_START = "-XX:+UseSerialGC -XX:TieredStopAtLevel=1"
            + " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

    private static final Path LOGS = Path.of("target", "process-logs");
    private static final Path HOME = unpack(Path.of(System.getProperty("test.distribution")));

    /** The launcher of the distribution under test. */
    public static final Path LAUNCHER = HOME.resolve("bin/beams");

    private final Process process;
    private final Path log;
    private final long began = System.nanoTime();

    public BeamsProcess(Map<String, String> environment, Object... arguments) throws IOException {
        this(Cli.words(arguments).get(0), Cli.words(LAUNCHER, Cli.words(arguments)), environment);
    }

    /**
     * Runs any command, such as another release, or a wrapper that ends by becoming the launcher.
     *
     * @param name starts the name of its log
     */
    public BeamsProcess(String name, List<String> command, Map<String, String> environment) throws IOException {
        log = Files.createTempFile(Files.createDirectories(LOGS), name + "-", ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(HOME.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().put("JAVA_HOME", System.getProperty("java.home"));
        builder.environment().putAll(environment);
        process = builder.start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    }

    public static BeamsProcess start(Object... arguments) throws IOException {
        return new BeamsProcess(Map.of(), arguments);
    }

    /** An environment that keeps the build's options for test JVMs. Setting {@code JAVA_OPTS} outright gives a user's JVM instead. */
    public static Map<String, String> withJavaOption(String option) {
        return Map.of("JAVA_OPTS", System.getenv().getOrDefault("JAVA_OPTS", "") + " " + option);
    }

    /** A whole {@code fit}, which must end with a thousand effective samples. */
    public static Timed fit(Map<String, String> environment, Object... arguments)
            throws IOException, InterruptedException {
        try (BeamsProcess fit = new BeamsProcess(environment, "fit --json", Cli.words(arguments))) {
            assertThat(fit.process.waitFor(1, TimeUnit.HOURS)).isTrue();
            Timed timed = new Timed(fit.requireSuccess().seconds(), fit.lastJson());
            assertThat(timed.effectiveSamples()).isGreaterThan(1000);
            return timed;
        }
    }

    public static double fitSeconds(Map<String, String> environment, Object... arguments)
            throws IOException, InterruptedException {
        return fit(environment, arguments).seconds();
    }

    /** Where the distribution is unpacked. */
    public static Path home() {
        return HOME;
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    public Process process() {
        return process;
    }

    /** Standard output and standard error so far. */
    public String log() {
        try {
            return Files.readString(log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Since it was started. */
    public double seconds() {
        return (System.nanoTime() - began) / 1e9;
    }

    /** The heap in use after a collection, in MiB. */
    public double liveMegabytes() {
        String histogram = Needs.output(
                        Path.of(System.getProperty("java.home"), "bin", "jcmd"), process.pid(), "GC.class_histogram")
                .strip();
        return Double.parseDouble(histogram.substring(histogram.lastIndexOf(' '))) / (1 << 20);
    }

    public JsonNode lastJson() {
        return Json.parse(log().lines().filter(line -> line.startsWith("{")).reduce("", (earlier, later) -> later));
    }

    public BeamsProcess awaitLog(String text) {
        await().atMost(PATIENCE).until(() -> log().contains(text) || !process.isAlive());
        assertThat(log()).contains(text);
        return this;
    }

    public int awaitExit() throws InterruptedException {
        assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as(log())
                .isTrue();
        return process.exitValue();
    }

    public BeamsProcess requireSuccess() throws InterruptedException {
        assertThat(awaitExit()).as(log()).isZero();
        return this;
    }

    /** Sends SIGTERM, and expects a clean exit. */
    public void stop() throws InterruptedException {
        jvm().destroy();
        requireSuccess();
    }

    public void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    /** Sends SIGKILL. */
    @Override
    public void close() {
        // In a long run, the id of a process that has ended may be another's by now.
        if (process.isAlive()) {
            jvm().destroyForcibly();
            process.destroyForcibly().onExit().join();
        }
    }

    /** Buildah runs it as a descendant, and would turn a SIGTERM into a SIGKILL. */
    private ProcessHandle jvm() {
        return Stream.concat(Stream.of(process.toHandle()), process.descendants())
                .filter(each -> each.info().command().orElse("").endsWith("/java"))
                .findFirst()
                .orElse(process.toHandle());
    }

    /** Returns the folder, which is deleted when the tests end. */
    public static Path unpack(Path distribution) {
        try {
            Path home = Files.setPosixFilePermissions(
                    Files.createTempDirectory("beams unpacked "), PosixFilePermissions.fromString("rwxr-xr-x"));
            Runtime.getRuntime().addShutdownHook(new Thread(() -> org.assertj.core.util.Files.delete(home.toFile())));
            Process tar = new ProcessBuilder(
                            "tar", "xzf", distribution.toString(), "--strip-components=1", "-C", home.toString())
                    .start();
            assertThat(tar.onExit().join().exitValue()).isZero();
            return home;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

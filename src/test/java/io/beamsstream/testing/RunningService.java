package io.beamsstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.beamsstream.cli.Cli;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.awaitility.core.ConditionFactory;

/** A {@code serve} or {@code demo} process, seen through its HTTP port. */
public final class RunningService implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public final BeamsProcess process;

    /** The header to send; null for none. */
    public volatile String authorization;

    private final String url;

    public RunningService(Map<String, String> environment, Object... arguments) throws IOException {
        this(BeamsProcess.freePort(), List.of(), environment, arguments);
    }

    /** @param wrapper the start of a command that ends by becoming the launcher */
    public RunningService(int port, List<String> wrapper, Map<String, String> environment, Object... arguments)
            throws IOException {
        this(Cli.words(wrapper, BeamsProcess.LAUNCHER), "127.0.0.1", port, environment, arguments);
    }

    /**
     * @param launcher the command that the arguments follow
     * @param host where the service will listen
     */
    public RunningService(List<?> launcher, String host, int port, Map<String, String> environment, Object... arguments)
            throws IOException {
        url = "http://" + host + ":" + port;
        Map<String, String> all = new HashMap<>(environment);
        all.putIfAbsent("BEAMS_KAFKA_SESSION_TIMEOUT_MS", "6000");
        List<String> words = Cli.words(arguments);
        process = new BeamsProcess(words.get(0), Cli.words(launcher, words, "--port", port), all);
    }

    public String url() {
        return url;
    }

    public HttpResponse<String> request(String method, String path) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url() + path))
                .header("Accept", path.endsWith("metrics") ? "text/plain" : "*/*")
                .method(method, HttpRequest.BodyPublishers.noBody())
                .timeout(Duration.ofSeconds(20));
        if (authorization != null) {
            request.header("Authorization", authorization);
        }
        return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    public HttpResponse<String> get(String path) throws IOException, InterruptedException {
        return request("GET", path);
    }

    /** The text of each file in a zip archive, by its name. */
    public Map<String, String> unzip(String path) throws IOException, InterruptedException {
        Map<String, String> files = new HashMap<>();
        try (ZipInputStream zip = new ZipInputStream(HTTP.send(
                        HttpRequest.newBuilder(URI.create(url() + path)).build(),
                        HttpResponse.BodyHandlers.ofInputStream())
                .body())) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                files.put(entry.getName(), new String(zip.readAllBytes(), UTF_8));
            }
        }
        return files;
    }

    /** The first of the events that the dashboard follows. */
    public String firstEvent() throws IOException, InterruptedException {
        try (Stream<String> lines = HTTP.send(
                        HttpRequest.newBuilder(URI.create(url() + "/api/events"))
                                .build(),
                        HttpResponse.BodyHandlers.ofLines())
                .body()) {
            return lines.filter(line -> line.startsWith("data:"))
                    .findFirst()
                    .orElseThrow()
                    .substring("data:".length());
        }
    }

    public JsonNode json(String path) throws IOException, InterruptedException {
        return Json.parse(get(path).body());
    }

    /** The sum of the samples in a scrape whose name and labels start with this. */
    public double metric(String start) throws IOException, InterruptedException {
        return get("/q/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.split(" ", -1)[1]))
                .sum();
    }

    public RunningService awaitMetric(String start, double least) {
        patiently(start + " reaches " + least)
                .pollInterval(Duration.ofMillis(400))
                .until(() -> metric(start) >= least);
        return this;
    }

    public RunningService awaitStatus(String path, int status) {
        patiently(path + " answers " + status).until(() -> get(path).statusCode() == status);
        return this;
    }

    public RunningService awaitReady() {
        return awaitStatus("/q/health/ready", 200);
    }

    public String role() throws IOException, InterruptedException {
        return json("/q/health/ready").at("/checks/0/data/role").asText();
    }

    public RunningService awaitRole(String role) {
        patiently("the role is " + role).until(this::role, role::equals);
        return this;
    }

    public JsonNode awaitEstimate(Predicate<JsonNode> wanted) {
        return patiently("an estimate")
                .until(() -> json("/api/estimate"), estimate -> estimate.has("n") && wanted.test(estimate));
    }

    /** Waits until this many messages have ever been taken in, usable or not, and no analysis lags. */
    public JsonNode awaitMessages(long count) {
        Predicate<JsonNode> done = estimate ->
                messagesIn(estimate) >= count && estimate.at("/diagnostics/lag").asInt() == 0;
        awaitEstimate(done);
        patiently("no analysis lags")
                .until(() -> metric("beams_analysis_building") == 0 && metric("beams_lag_objects") == 0);
        return awaitEstimate(done);
    }

    public static long messagesIn(JsonNode estimate) {
        return List.of("messages", "deadLetters").stream()
                .flatMap(kind -> estimate.path(kind).valueStream())
                .mapToLong(JsonNode::asLong)
                .sum();
    }

    @Override
    public void close() {
        process.close();
    }

    private ConditionFactory patiently(String goal) {
        return await(goal)
                .atMost(BeamsProcess.PATIENCE)
                .pollInterval(Duration.ofMillis(200))
                .ignoreExceptionsInstanceOf(IOException.class)
                .failFast(() -> {
                    if (!process.process().isAlive()) {
                        throw new AssertionError("the service has exited:\n" + process.log());
                    }
                });
    }
}

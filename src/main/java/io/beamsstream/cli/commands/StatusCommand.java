package io.beamsstream.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.beamsstream.Internal;
import io.beamsstream.analysis.JsonText;
import io.beamsstream.catalog.UserText;
import io.beamsstream.cli.options.Configuration;
import io.beamsstream.cli.output.Terminal;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "status",
        description =
                "Print a running service's status as JSON. Exit with 1, and say why, unless it is in working order.",
        defaultValueProvider = Configuration.class,
        footer = "%nExample:%n  beams status http://127.0.0.1:8080 --wait 60")
@Internal
public final class StatusCommand implements Callable<Integer> {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    @Parameters(paramLabel = "URL", arity = "0..1", description = "Of the dashboard. Default: ${DEFAULT-VALUE}.")
    URI service = URI.create("http://127.0.0.1:8080");

    @Option(names = "--token", paramLabel = "SECRET", description = "The service's, if it has one.")
    @Nullable
    String token;

    @Option(
            names = "--wait",
            paramLabel = "SECONDS",
            description = "Ask again until it is in order, for at most this long. Default: ${DEFAULT-VALUE}.")
    int wait = 0;

    @Spec
    CommandSpec command;

    /** @param status null if there was none to read */
    private record Answer(@Nullable JsonNode status, List<String> faults) {}

    @Override
    public Integer call() throws IOException, InterruptedException {
        HttpRequest request = request();
        HttpClient client = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(TIMEOUT)
                .build();
        Instant deadline = Instant.now().plusSeconds(wait);
        Answer answer = ask(client, request);
        while (!answer.faults.isEmpty() && Instant.now().isBefore(deadline)) {
            Thread.sleep(1000);
            answer = ask(client, request);
        }
        Terminal terminal = Terminal.of(command);
        if (answer.status != null) {
            terminal.out().println(JsonText.line(answer.status));
        }
        terminal.checkOutput();
        if (!answer.faults.isEmpty()) {
            throw new IOException(UserText.printable(String.join("; ", answer.faults)));
        }
        return 0;
    }

    private HttpRequest request() {
        if (service.getHost() == null || !List.of("http", "https").contains(String.valueOf(service.getScheme()))) {
            throw new IllegalArgumentException("the URL must be like http://HOST:PORT");
        }
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create(service.toString().replaceFirst("/*$", "/api/status")))
                .timeout(TIMEOUT);
        if (token != null) {
            // As a password, because a header cannot hold every character that a token can.
            request.header(
                    "Authorization", "Basic " + Base64.getEncoder().encodeToString(("beams:" + token).getBytes(UTF_8)));
        }
        return request.build();
    }

    private Answer ask(HttpClient client, HttpRequest request) throws InterruptedException {
        try {
            HttpResponse<String> response = client.send(request, HttpResponse.BodyHandlers.ofString());
            if (response.statusCode() != 200) {
                return new Answer(
                        null,
                        List.of(
                                response.statusCode() == 401
                                        ? "the service wants its token, as BEAMS_TOKEN"
                                        : "the service answered with HTTP status " + response.statusCode()));
            }
            JsonNode status = new JsonMapper().readTree(response.body());
            return new Answer(status, faultsIn(status));
        } catch (IOException e) {
            return new Answer(
                    null,
                    List.of("no status could be read from %s (%s)"
                            .formatted(service.getHost(), e.getClass().getSimpleName())));
        }
    }

    private static List<String> faultsIn(JsonNode status) {
        List<String> faults = new ArrayList<>();
        if (!status.has("ready")) {
            faults.add("the answer is not from beams-stream");
        } else if (!status.path("brokerReachable").asBoolean()) {
            faults.add(
                    status.path("loginRefused").asBoolean()
                            ? "Kafka refuses the service's login"
                            : "the service cannot reach Kafka");
        } else if (!status.path("ready").asBoolean()) {
            faults.add("the service is not ready");
        }
        status.path("sources").properties().stream()
                .filter(source -> !source.getValue().asBoolean())
                .forEach(source -> faults.add("the source " + source.getKey() + " cannot be read"));
        status.path("failures")
                .properties()
                .forEach(failure -> faults.add("the analysis %s has failed: %s"
                        .formatted(failure.getKey(), failure.getValue().asText())));
        return faults;
    }
}

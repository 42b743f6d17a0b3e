package io.beamsstream.survey;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.beamsstream.survey.avro.SchemaTexts;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** A client of the REST API of Confluent's schema registry. It holds a secret, and so has no text form. */
public final class SchemaRegistry {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    /** The registry's own word that it has no such id. Any other 404 may come from a proxy in front of one that is down. */
    private static final int SCHEMA_NOT_FOUND = 40403;

    private static final int MAX_REFERENCE_DEPTH = 8;
    private static final int CACHED = 1000;

    private final String base;
    private final @Nullable String authorization;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
    private final Cache<Integer, Schema> schemas =
            Caffeine.newBuilder().maximumSize(CACHED).build();
    private final Cache<Integer, Boolean> unknown = Caffeine.newBuilder()
            .maximumSize(CACHED)
            .expireAfterWrite(Duration.ofMinutes(1))
            .build();

    /** The login is {@code user:password}, for HTTP basic authentication. */
    public SchemaRegistry(String url, @Nullable String login) {
        if (!url.matches("https?://[^@?#\\s/]+(/[^?#\\s]*)?")) {
            throw new IllegalArgumentException(
                    "a registry's address must be an http or https URL, with no login or query in it");
        }
        base = URI.create(url).toString().replaceFirst("/+$", "");
        authorization = login == null ? null : "Basic " + Base64.getEncoder().encodeToString(login.getBytes(UTF_8));
    }

    /**
     * Null if the registry says that it has no such schema.
     *
     * @throws IOException if what it has is not an Avro schema
     */
    @Nullable
    Schema find(int id) throws RegistryUnavailableException, IOException {
        Schema schema = schemas.getIfPresent(id);
        if (schema != null || id < 0 || unknown.getIfPresent(id) != null) {
            return schema;
        }
        JsonNode answer = get("/schemas/ids/" + id);
        if (!answer.has("schema")) {
            unknown.put(id, true);
            return null;
        }
        schema = parse(answer, 0);
        schemas.put(id, schema);
        return schema;
    }

    private Schema parse(JsonNode answer, int depth) throws RegistryUnavailableException, IOException {
        if (depth > MAX_REFERENCE_DEPTH) {
            throw new IOException("its schema's references go round in a circle");
        }
        List<Schema> referenced = new ArrayList<>();
        for (JsonNode reference : answer.path("references")) {
            String subject =
                    URLEncoder.encode(reference.path("subject").asText(), UTF_8).replace("+", "%20");
            referenced.add(parse(
                    get("/subjects/" + subject + "/versions/"
                            + reference.path("version").asInt()),
                    depth + 1));
        }
        return SchemaTexts.parse(answer.path("schema").asText(), referenced);
    }

    private JsonNode get(String path) throws RegistryUnavailableException {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(base + path)).timeout(TIMEOUT);
        if (authorization != null) {
            request.header("Authorization", authorization);
        }
        String fault;
        try {
            HttpResponse<byte[]> response = http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray())
                    .get(TIMEOUT.toSeconds(), TimeUnit.SECONDS);
            JsonNode answer = jsonOf(response.body());
            if ((response.statusCode() == 200 && answer.has("schema"))
                    || answer.path("error_code").asInt() == SCHEMA_NOT_FOUND) {
                return answer;
            }
            fault = "answered with status " + response.statusCode() + " and no schema";
        } catch (ExecutionException | TimeoutException e) {
            fault = "did not answer ("
                    + (e.getCause() == null ? e : e.getCause()).getClass().getSimpleName() + ")";
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            fault = "was not waited for";
        }
        throw new RegistryUnavailableException("the schema registry at " + base + " " + fault);
    }

    private static JsonNode jsonOf(byte[] body) {
        ObjectMapper json = new ObjectMapper();
        try {
            return json.readTree(body);
        } catch (IOException anErrorPage) {
            return json.missingNode();
        }
    }
}

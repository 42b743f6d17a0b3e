package io.beamsstream.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Kafka's own login against a token endpoint on loopback. A client logs in before it connects, so no broker is needed. */
class OAuthTest {
    private static final String ALLOWED = "org.apache.kafka.sasl.oauthbearer.allowed.urls";
    private static final String CLASSES = "org.apache.kafka.common.security.oauthbearer.";

    private final List<String> asked = new CopyOnWriteArrayList<>();
    private HttpServer endpoint;

    @BeforeEach
    void start() throws IOException {
        long now = System.currentTimeMillis() / 1000;
        String token = Stream.of(
                        "{\"alg\":\"none\"}",
                        "{\"sub\":\"beams\",\"iat\":%d,\"exp\":%d}".formatted(now, now + 3600),
                        "x")
                .map(part -> Base64.getUrlEncoder().withoutPadding().encodeToString(part.getBytes(UTF_8)))
                .collect(Collectors.joining("."));
        byte[] answer = ("{\"access_token\":\"" + token + "\"}").getBytes(UTF_8);
        endpoint = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        endpoint.createContext("/", exchange -> {
            asked.add(exchange.getRequestURI().getPath());
            exchange.sendResponseHeaders(200, answer.length);
            exchange.getResponseBody().write(answer);
            exchange.close();
        });
        endpoint.start();
    }

    @AfterEach
    void stop() {
        endpoint.stop(0);
        System.clearProperty(ALLOWED);
    }

    @Test
    void eachClustersTokenUrlIsAllowed() {
        KafkaAccess first = access("/ours");
        access("/theirs");
        first.admin().close(Duration.ZERO);

        assertThat(asked).contains("/ours", "/theirs");
        assertThat(System.getProperty(ALLOWED)).contains("/ours", "/theirs");
    }

    @Test
    void aListOfTheUsersOwnIsKept() {
        System.setProperty(ALLOWED, url("/listed"));

        assertThatIllegalArgumentException().isThrownBy(() -> access("/other")).withMessageContaining(ALLOWED);
        assertThat(asked).isEmpty();
    }

    private KafkaAccess access(String path) {
        return new KafkaAccess(
                "127.0.0.1:" + endpoint.getAddress().getPort(),
                "beams",
                Map.of(
                        "security.protocol", "SASL_PLAINTEXT",
                        "sasl.mechanism", "OAUTHBEARER",
                        "sasl.jaas.config", CLASSES + "OAuthBearerLoginModule required;",
                        "sasl.login.callback.handler.class", CLASSES + "OAuthBearerLoginCallbackHandler",
                        "sasl.oauthbearer.client.credentials.client.id", "beams",
                        "sasl.oauthbearer.client.credentials.client.secret", "a-secret",
                        "sasl.oauthbearer.token.endpoint.url", url(path)));
    }

    private String url(String path) {
        return "http://127.0.0.1:" + endpoint.getAddress().getPort() + path;
    }
}

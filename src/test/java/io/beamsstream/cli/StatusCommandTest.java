package io.beamsstream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.testing.DataServer;
import java.io.IOException;
import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusCommandTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "200 | {'ready':true,'brokerReachable':true,'sources':{'a':true},'failures':{}} | ",
                "200 | {'ready':false,'brokerReachable':true} | not ready",
                "200 | {'ready':false,'brokerReachable':false} | cannot reach Kafka",
                "200 | {'ready':false,'brokerReachable':false,'loginRefused':true} | refuses the service's login",
                "200 | {'ready':true,'brokerReachable':true,'sources':{'a':true,'b':false}} | source b cannot be read",
                "200 | {'ready':true,'brokerReachable':true,'failures':{'main':'no mode'}} | main has failed: no mode",
                "200 | {} | not from beams-stream",
                "200 | <html> | no status could be read",
                "401 | {} | BEAMS_TOKEN",
                "502 | {} | 502"
            })
    void itFailsAndSaysWhyUnlessTheServiceIsInOrder(int code, String body, String complaint) throws IOException {
        try (DataServer service = new DataServer(exchange ->
                DataServer.send(exchange, code, body.replace('\'', '"').getBytes(UTF_8)))) {
            Cli run = Cli.run("status", service.url() + "/");

            assertThat(service.requests).containsExactly(URI.create("/api/status"));
            assertThat(run.status()).isEqualTo(complaint == null ? 0 : 1);
            assertThat(complaint == null ? run.out() : run.err())
                    .contains(complaint == null ? "\"ready\":true" : complaint);
        }
    }

    @Test
    void anAddressNeedsItsScheme() {
        Cli.run("status localhost:8080").requireRefusal("http://HOST:PORT");
    }
}

package io.beamsstream.cli.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpHandler;
import io.beamsstream.cli.output.Terminal;
import io.beamsstream.testing.DataServer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DownloaderTest {
    private static final String ABC_SHA256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
    private static final PinnedFile PINNED =
            new PinnedFile("t/a.txt", "owner/repo", "c0ffee", "x/a+b.txt", ABC_SHA256, "");
    private static final PinnedFile UNPINNED = new PinnedFile("t/a.txt", "owner/repo", "c0ffee", "x/a+b.txt", null, "");

    @TempDir
    Path cache;

    @Test
    void aFileThatFailsLeavesTheOldOneAndNothingElse() throws Exception {
        Files.writeString(Files.createDirectory(cache.resolve("t")).resolve("a.txt"), "old");

        assertFails(PINNED, sending(200, "abd"), "the manifest has " + ABC_SHA256);
        assertFails(PINNED, sending(404, "abc"), "HTTP 404");
        assertFails(UNPINNED, sending(200, "<!DOCTYPE html><p>Log in"), "a web page");
        assertFails(UNPINNED, sending(200, "version https://git-lfs.github.com/spec/v1"), "a pointer");
        assertFails(UNPINNED, sending(200, ""), "nothing in place");
        assertFails(
                UNPINNED,
                exchange -> {
                    exchange.sendResponseHeaders(200, 1000);
                    exchange.getResponseBody().write(new byte[] {'a'});
                    exchange.getResponseBody().flush();
                    throw new IOException("cut off");
                },
                "cannot download");

        try (DataServer server = new DataServer(sending(200, "abc"))) {
            fetch(PINNED, server.url(), Map.of());
            assertThat(server.requests).containsExactly(URI.create("/owner/repo/c0ffee/x/a%2Bb.txt"));
        }
        assertThat(cache.resolve("t/a.txt")).hasContent("abc");
    }

    @Test
    void aProxyGetsItsLoginUnlessTheHostIsExempt() throws Exception {
        String login = "Basic " + Base64.getEncoder().encodeToString("me:p@ss".getBytes(UTF_8));
        try (DataServer origin = new DataServer(sending(200, "abc"));
                DataServer proxy = new DataServer(exchange -> {
                    exchange.getResponseHeaders().add("Proxy-Authenticate", "Basic realm=\"test\"");
                    boolean known = login.equals(exchange.getRequestHeaders().getFirst("Proxy-Authorization"));
                    sending(known ? 200 : 407, "abc").handle(exchange);
                })) {
            String address = "http://me:p%40ss@" + proxy.url().getAuthority();

            fetch(PINNED, origin.url(), Map.of("http_proxy", address));
            assertThat(proxy.requests).isNotEmpty().containsOnly(PINNED.on(origin.url()));
            assertThat(origin.requests).isEmpty();

            fetch(PINNED, origin.url(), Map.of("HTTP_PROXY", address, "NO_PROXY", "other, 127.0.0.1"));
            assertThat(origin.requests).hasSize(1);

            assertThatThrownBy(
                            () -> fetch(PINNED, origin.url(), Map.of("http_proxy", address.replace("p%40ss", "wrong"))))
                    .hasMessageContaining("through the proxy 127.0.0.1")
                    .hasMessageNotContaining("wrong");
            assertThatThrownBy(() -> fetch(PINNED, origin.url(), Map.of("http_proxy", address.replace("%40", " "))))
                    .hasMessageContaining("http_proxy must be")
                    .hasMessageNotContaining("p ss");
        }
    }

    @Test
    void theManifestPinsAndCreditsEveryFile() {
        for (DataSet set : DataSet.values()) {
            assertThat(set.files())
                    .as(set.toString())
                    .anyMatch(file -> cache.resolve(file.name())
                            .startsWith(set.pathsIn(cache).get(0)));
            assertThat(set.files()).allSatisfy(file -> {
                assertThat(file.commit()).matches("[0-9a-f]{40}");
                assertThat(String.valueOf(file.sha256())).matches("[0-9a-f]{64}|null");
                assertThat(file.citation()).isNotBlank();
            });
        }
    }

    private void assertFails(PinnedFile file, HttpHandler handler, String cause) throws IOException {
        try (DataServer server = new DataServer(handler)) {
            assertThatThrownBy(() -> fetch(file, server.url(), Map.of()))
                    .hasMessageContainingAll(cause, "With no network", cache.toString());
        }
        try (Stream<Path> files = Files.list(cache.resolve("t"))) {
            assertThat(files).singleElement().satisfies(left -> assertThat(left).hasContent("old"));
        }
    }

    private void fetch(PinnedFile file, URI server, Map<String, String> environment) throws IOException {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        new Downloader(server, new DataCache(cache), environment).fetch(file, new Terminal(nowhere, nowhere));
    }

    private static HttpHandler sending(int status, String body) {
        return exchange -> DataServer.send(exchange, status, body.getBytes(UTF_8));
    }
}

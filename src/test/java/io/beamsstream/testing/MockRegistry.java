package io.beamsstream.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** Answers as Confluent's schema registry does, on loopback. */
public final class MockRegistry implements AutoCloseable {
    /** The bodies to answer with, by path. */
    public final Map<String, Map<String, Object>> answers = new ConcurrentHashMap<>();

    /** The Authorization header of each request. */
    public final List<String> requests = new CopyOnWriteArrayList<>();

    /** If not zero, the status of an error page that stands in for every answer. */
    public volatile int outage;

    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

    public MockRegistry() throws IOException {
        server.createContext("/", exchange -> {
            requests.add(String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")));
            int failure = outage;
            Map<String, Object> answer = answers.get(exchange.getRequestURI().getPath());
            byte[] body = failure != 0
                    ? "<html>Down</html>".getBytes(UTF_8)
                    : Json.MAPPER.writeValueAsBytes(answer != null ? answer : Map.of("error_code", 40403));
            exchange.sendResponseHeaders(failure != 0 ? failure : answer != null ? 200 : 404, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
    }

    public void register(int id, Object schema) {
        answers.put("/schemas/ids/" + id, Map.of("schema", schema.toString()));
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}

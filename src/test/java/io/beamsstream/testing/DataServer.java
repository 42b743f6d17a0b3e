package io.beamsstream.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.cli.data.PinnedFile;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** Stands in for the server that {@code beams download} reads, or for a proxy. */
public final class DataServer implements AutoCloseable {
    public final List<URI> requests = new CopyOnWriteArrayList<>();

    private final HttpServer server;

    public DataServer(HttpHandler handler) throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            requests.add(exchange.getRequestURI());
            try (exchange) {
                handler.handle(exchange);
            }
        });
        server.start();
    }

    /** Serves each file of a folder that is laid out as the cache is, at the address that the manifest gives it. */
    public static DataServer mirroring(Path folder) throws IOException {
        return new DataServer(exchange -> {
            Optional<Path> file = Stream.of(DataSet.values())
                    .flatMap(set -> set.files().stream())
                    .filter(pinned -> pinned.on(URI.create(""))
                            .getPath()
                            .equals(exchange.getRequestURI().getPath()))
                    .map(PinnedFile::name)
                    .map(folder::resolve)
                    .filter(Files::exists)
                    .findFirst();
            send(
                    exchange,
                    file.isPresent() ? 200 : 404,
                    file.isPresent() ? Files.readAllBytes(file.get()) : new byte[0]);
        });
    }

    public static void send(HttpExchange exchange, int status, byte[] body) throws IOException {
        exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
        exchange.getResponseBody().write(body);
    }

    public URI url() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    }

    @Override
    public void close() {
        server.stop(0);
    }
}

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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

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
        Map<String, byte[]> packed = new HashMap<>();
        Map<String, Path> whole = new HashMap<>();
        return new DataServer(exchange -> {
            String wanted = exchange.getRequestURI().getPath();
            for (PinnedFile pinned : Stream.of(DataSet.values())
                    .flatMap(set -> set.files().stream())
                    .toList()) {
                String address = pinned.on(URI.create("")).getPath();
                Path file = folder.resolve(pinned.name());
                if (wanted.startsWith(address)
                        && Files.exists(file)
                        && whole.put(address, file) == null
                        && address.endsWith("/")) {
                    unpack(file, address, packed);
                }
            }
            byte[] body = whole.containsKey(wanted) ? Files.readAllBytes(whole.get(wanted)) : packed.get(wanted);
            send(exchange, body == null ? 404 : 200, body == null ? new byte[0] : body);
        });
    }

    /** The cache keeps a published folder as one archive. */
    private static void unpack(Path archive, String address, Map<String, byte[]> files) throws IOException {
        try (TarArchiveInputStream tar =
                new TarArchiveInputStream(new GZIPInputStream(Files.newInputStream(archive)))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                files.put(address + Path.of(entry.getName()).getFileName(), tar.readAllBytes());
            }
        }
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

package io.beamsstream.cli.data;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.beamsstream.Internal;
import io.beamsstream.TemporaryFiles;
import io.beamsstream.cli.output.ProgressLine;
import io.beamsstream.cli.output.Terminal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/** Fetches files into the cache. A file gets its name only once it is whole and has passed its checksum. */
@Internal
public final class Downloader {
    public static final String GITHUB = "https://raw.githubusercontent.com";

    /** For connecting, and for each silence after that. */
    private static final int PATIENCE_MILLIS = 30_000;

    /** How a server's error page, a captive portal and a pointer to Git's large file storage begin. */
    private static final Pattern NOT_DATA = Pattern.compile("(?i)\\s*(<!doctype html|<html|version https://git-lfs)");

    private final URI server;
    private final DataCache cache;
    private final ProxySettings proxies;

    public Downloader(URI server, DataCache cache, Map<String, String> environment) {
        if (server.getHost() == null
                || server.getUserInfo() != null
                || !String.valueOf(server.getScheme()).matches("https?")) {
            throw new IllegalArgumentException(
                    "the mirror must be an address that starts with http:// or https://, and has no login");
        }
        this.server = server;
        this.cache = cache;
        proxies = new ProxySettings(environment);
    }

    public void fetch(PinnedFile file, Terminal terminal) throws IOException {
        Path target = cache.pathOf(file);
        Path part = target.resolveSibling("." + target.getFileName() + "." + UUID.randomUUID() + ".part");
        TemporaryFiles.register(part);
        try {
            Files.createDirectories(Objects.requireNonNull(target.getParent()));
            Files.createFile(part);
        } catch (FileSystemException e) {
            throw new IOException(
                    "cannot write in " + cache.folder() + ". Set " + DataCache.VARIABLE
                            + " to a folder that you can write in",
                    e);
        }
        try {
            transfer(file, part, terminal);
            requirePinned(file, part);
            Files.move(part, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new IOException(advice(file, e), e);
        } finally {
            TemporaryFiles.delete(part);
        }
    }

    private void transfer(PinnedFile file, Path part, Terminal terminal) throws IOException {
        String folder = file.folder();
        try (ProgressLine progress = terminal.startProgress("Downloading " + file.name())) {
            if (folder != null) {
                PackedFolder.pack(
                        folder,
                        name -> {
                            ByteArrayOutputStream content = new ByteArrayOutputStream();
                            transfer(
                                    URI.create(file.on(server) + name.replace("+", "%2B")),
                                    content,
                                    (done, length) -> {});
                            return content.toByteArray();
                        },
                        part,
                        (done, all) -> progress.count(done, all, "files"));
            } else {
                try (OutputStream output = Files.newOutputStream(part)) {
                    transfer(
                            file.on(server),
                            output,
                            (done, length) -> progress.count(done / 1000, length / 1000, "kB"));
                }
            }
        }
        try (FileChannel written = FileChannel.open(part, StandardOpenOption.WRITE)) {
            written.force(true);
        }
    }

    private void transfer(URI address, OutputStream output, BiConsumer<Long, Long> progress) throws IOException {
        HttpURLConnection connection = proxies.connectionTo(address);
        connection.setConnectTimeout(PATIENCE_MILLIS);
        connection.setReadTimeout(PATIENCE_MILLIS);
        int status = connection.getResponseCode();
        if (status != HttpURLConnection.HTTP_OK) {
            connection.disconnect();
            throw new IOException("the answer was HTTP " + status);
        }
        long length = connection.getContentLengthLong();
        long done = 0;
        // Closing the stream alone keeps the connection for a folder's next file.
        try (InputStream input = connection.getInputStream()) {
            byte[] buffer = new byte[1 << 16];
            for (int count = input.read(buffer); count >= 0; count = input.read(buffer)) {
                output.write(buffer, 0, count);
                done += count;
                progress.accept(done, length);
            }
        }
        if (done < length) {
            throw new IOException("the connection ended after " + done + " of " + length + " bytes");
        }
    }

    private static void requirePinned(PinnedFile file, Path part) throws IOException {
        try (InputStream input = Files.newInputStream(part)) {
            String start = new String(input.readNBytes(256), ISO_8859_1);
            if (start.isEmpty() || NOT_DATA.matcher(start).lookingAt()) {
                throw new IOException("the server sent a web page, a pointer or nothing in place of the file");
            }
        }
        if (!file.matches(part)) {
            throw new IOException(
                    "its SHA-256 is " + file.checksumOf(part) + ", and the manifest has " + file.sha256());
        }
    }

    private String advice(PinnedFile file, IOException failure) {
        URI proxy = proxies.proxyFor(file.on(server));
        return """
                cannot download %s%s: %s.
                Behind a proxy, set https_proxy. With no network, run this command on another machine and copy its data folder
                to %s, or save that address as %s""".formatted(
                        file.on(server),
                        proxy == null ? "" : " through the proxy " + proxy.getHost(),
                        failure instanceof UnknownHostException
                                ? "the host " + failure.getMessage() + " was not found"
                                : failure.getMessage(),
                        cache.folder(),
                        cache.pathOf(file));
    }
}

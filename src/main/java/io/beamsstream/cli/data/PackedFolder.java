package io.beamsstream.cli.data;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.catalog.Sha256;
import io.beamsstream.catalog.TableException;
import io.beamsstream.lightcurve.files.Archive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;

/**
 * A published folder of SNANA's light curves, which the cache keeps as one archive. Its list pins its files, so one checksum
 * covers them all: that of the lines "NAME SHA-256" of the list, the .IGNORE file and the listed files, by name.
 */
final class PackedFolder {
    interface Source {
        byte[] fetch(String file) throws IOException;
    }

    private PackedFolder() {}

    static void pack(String folder, Source source, Path archive, BiConsumer<Integer, Integer> progress)
            throws IOException {
        byte[] list = source.fetch(folder + ".LIST");
        List<String> names = namesOf(folder, list);
        try (TarArchiveOutputStream tar =
                new TarArchiveOutputStream(new GZIPOutputStream(Files.newOutputStream(archive)))) {
            for (String name : names) {
                if (!name.matches("\\w[\\w.+-]{0,63}")) {
                    throw new IOException("the server sent a web page or another file in place of " + folder + ".LIST");
                }
                byte[] content = name.equals(folder + ".LIST") ? list : source.fetch(name);
                TarArchiveEntry entry = new TarArchiveEntry(folder + "/" + name);
                entry.setSize(content.length);
                tar.putArchiveEntry(entry);
                tar.write(content);
                tar.closeArchiveEntry();
                progress.accept(names.indexOf(name) + 1, names.size());
            }
        }
    }

    /** Of a damaged archive, it is one that no manifest has. */
    static String sha256(String folder, Path archive) throws IOException {
        Map<String, byte[]> files = new HashMap<>();
        try {
            Archive.visit(archive, (name, content) -> files.put(name.toString(), content.readAllBytes()));
        } catch (TableException damaged) {
            return "unknown";
        }
        MessageDigest all = Sha256.start();
        for (String name : namesOf(folder, files.getOrDefault(folder + "/" + folder + ".LIST", new byte[0]))) {
            MessageDigest one = Sha256.start();
            one.update(files.getOrDefault(folder + "/" + name, new byte[] {0}));
            all.update((name + " " + Sha256.finish(one) + "\n").getBytes(UTF_8));
        }
        return Sha256.finish(all);
    }

    private static List<String> namesOf(String folder, byte[] list) {
        return Stream.concat(
                        Stream.of(folder + ".LIST", folder + ".IGNORE"),
                        new String(list, UTF_8).lines().map(String::strip))
                .filter(name -> !name.isEmpty())
                .distinct()
                .sorted()
                .toList();
    }
}

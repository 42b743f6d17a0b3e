package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.rows.TableText;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipException;

/** The files that a path stands for: itself, those in a folder, or those that a list names. */
final class DataFileList {
    private static final long MAX_LIST_BYTES = 1 << 26;
    private static final Pattern LIST = Pattern.compile("(?i).*\\.list(\\.gz)?");

    /** What lies beside SNANA's light curves. A PHOT file is reached through its HEAD. */
    private static final Pattern NOT_DATA =
            Pattern.compile("(?i)\\..*|(.*\\.)?(readme|ignore|dump|yaml|md)(\\..*)?|.*(phot|spec)\\.fits(\\.gz)?");

    private DataFileList() {}

    static List<Path> of(Path path) throws IOException, TableException {
        if (!Files.isDirectory(path)) {
            return isList(path) ? listed(path) : List.of(path);
        }
        List<Path> files;
        try (Stream<Path> all = Files.list(path)) {
            files = all.filter(Files::isRegularFile)
                    .filter(file -> !NOT_DATA.matcher(nameOf(file)).matches())
                    .sorted()
                    .toList();
        }
        List<Path> listed = new ArrayList<>();
        for (Path file : files) {
            if (LIST.matcher(nameOf(file)).matches()) {
                listed.addAll(listed(file));
            }
        }
        if (files.isEmpty()) {
            throw new TableException(path + ": the folder holds no light curves");
        }
        return listed.isEmpty() ? files : listed;
    }

    /** The file of that name, gzipped or not, whichever way it is named. */
    static Optional<Path> sibling(Path beside, String name) {
        try {
            String plain = name.replaceFirst("\\.gz$", "");
            return Stream.of(name, plain, plain + ".gz")
                    .map(beside::resolveSibling)
                    .filter(Files::isRegularFile)
                    .findFirst();
        } catch (InvalidPathException e) {
            return Optional.empty();
        }
    }

    static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }

    /** A list is known by its name, or by a first line that is another file's name. */
    static boolean isList(Path file) throws IOException {
        if (!Files.isRegularFile(file) || !Files.isReadable(file) || Files.size(file) > MAX_LIST_BYTES) {
            return false;
        }
        char[] start = new char[4096];
        int length;
        try (InputStream input = Files.newInputStream(file)) {
            length = Math.max(0, TableText.reader(input).read(start));
        } catch (ZipException | EOFException damaged) {
            return false;
        }
        return LIST.matcher(nameOf(file)).matches()
                || namesIn(new String(start, 0, length).replace("\uFEFF", ""))
                        .limit(1)
                        .anyMatch(name -> sibling(file, name).isPresent());
    }

    private static List<Path> listed(Path list) throws IOException, TableException {
        List<Path> files = new ArrayList<>();
        try (InputStream input = Files.newInputStream(list)) {
            for (String name : namesIn(TableText.read(input, warning -> {})).toList()) {
                files.add(sibling(list, name)
                        .orElseThrow(() -> new TableException(
                                list + ": it lists " + UserText.quote(name) + ", and there is no such file")));
            }
        }
        if (files.isEmpty()) {
            throw new TableException(list + ": the list is empty");
        }
        return files;
    }

    private static Stream<String> namesIn(String text) {
        return text.lines().map(String::strip).filter(line -> !line.isEmpty() && !line.startsWith("#"));
    }
}

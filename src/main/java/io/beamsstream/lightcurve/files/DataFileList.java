package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.PlainTable;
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
    private static final Pattern LIST = Pattern.compile("(?i)(.*)\\.list(\\.gz)?");

    /** What lies beside SNANA's light curves, and what editors leave. A PHOT file is reached through its HEAD. */
    private static final Pattern NOT_DATA = Pattern.compile(
            "(?i)[.#].*|.*~|(.*\\.)?(readme|ignore|dump|yaml|md|tar|tgz)(\\..*)?|.*(phot|spec)\\.fits(\\.gz)?");

    private DataFileList() {}

    /** @param onMissing receives the fault of a listed file that is not there */
    static List<Path> of(Path path, PlainTable.FaultAction onMissing) throws IOException, TableException {
        if (!Files.isDirectory(path)) {
            return isList(path) ? listed(path, onMissing) : List.of(path);
        }
        List<Path> files = inFolder(path);
        if (files.isEmpty()) {
            throw new TableException(path + ": the folder holds no light curves");
        }
        List<Path> listed = new ArrayList<>();
        List<Path> lists = listsAmong(files, nameOf(path.toAbsolutePath().normalize()));
        for (Path list : lists) {
            listed.addAll(listed(list, onMissing));
        }
        return lists.isEmpty()
                ? files.stream()
                        .filter(file -> !LIST.matcher(nameOf(file)).matches())
                        .toList()
                : listed;
    }

    static List<Path> inFolder(Path folder) throws IOException {
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(Files::isRegularFile)
                    .filter(file -> !NOT_DATA.matcher(nameOf(file)).matches())
                    .sorted()
                    .toList();
        }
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

    /**
     * SNANA reads the list that is named as its folder is. Failing that, its own are those in capitals, and any other counts
     * only if it names a file, since folders also hold lists of objects.
     */
    private static List<Path> listsAmong(List<Path> files, String folder) throws IOException, TableException {
        List<Path> lists = files.stream()
                .filter(file -> LIST.matcher(nameOf(file)).matches())
                .toList();
        for (String pattern : List.of(Pattern.quote(folder) + "\\.(?i)list(\\.gz)?", ".*\\.LIST(\\.gz)?")) {
            List<Path> own =
                    lists.stream().filter(list -> nameOf(list).matches(pattern)).toList();
            if (!own.isEmpty()) {
                return own;
            }
        }
        List<Path> ofFiles = new ArrayList<>();
        for (Path list : lists) {
            if (namesIn(list).stream().anyMatch(name -> sibling(list, name).isPresent())) {
                ofFiles.add(list);
            }
        }
        return ofFiles;
    }

    private static List<Path> listed(Path list, PlainTable.FaultAction onMissing) throws IOException, TableException {
        List<String> names = namesIn(list);
        if (names.isEmpty()) {
            throw new TableException(list + ": the list is empty");
        }
        List<Path> files = new ArrayList<>();
        for (String name : names) {
            Optional<Path> file = sibling(list, name);
            file.ifPresent(files::add);
            if (file.isEmpty()) {
                onMissing.accept(new TableException(
                        list + ": it lists " + UserText.quote(name) + ", and there is no such file"));
            }
        }
        return files;
    }

    private static List<String> namesIn(Path list) throws IOException, TableException {
        try (InputStream input = Files.newInputStream(list)) {
            return namesIn(TableText.read(input, warning -> {})).toList();
        }
    }

    private static Stream<String> namesIn(String text) {
        return text.lines().map(String::strip).filter(line -> !line.isEmpty() && !line.startsWith("#"));
    }
}

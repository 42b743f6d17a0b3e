package io.beamsstream.lightcurve.files;

import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.field.Ids;
import io.beamsstream.catalog.rows.NumberCells;
import io.beamsstream.catalog.rows.TableText;
import io.beamsstream.catalog.table.TableReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** SNANA's .IGNORE files, which list bad epochs as {@code IGNORE: CID MJD BAND}, and may give a mask for PHOTFLAG. */
final class IgnoreFiles {
    private static final Pattern NAME = Pattern.compile("(?i)(.+)\\.ignore(\\.gz)?");

    /** In days. The lists were written in single precision, which moves a date by up to 0.002, and then rounded. */
    private static final double SAME_DATE = 0.003;

    /** One file. */
    static final class Listed {
        private record Entry(double mjd, char band) {}

        private final Map<String, List<Entry>> byId = new HashMap<>();
        long flagMask;
        private int removed;

        /** SNANA knows a band by its last character. */
        boolean removes(String id, double mjd, String band) {
            for (Entry entry : byId.getOrDefault(Ids.comparable(id), List.of())) {
                if (band.endsWith(String.valueOf(entry.band)) && Math.abs(entry.mjd - mjd) < SAME_DATE) {
                    removed++;
                    return true;
                }
            }
            return false;
        }
    }

    private final Map<Path, Listed> read = new LinkedHashMap<>();
    private final Map<Path, List<Path>> byFolder = new HashMap<>();

    /** Those of the folder, list or HEAD file by their names, or failing that all in the folder. */
    List<Path> beside(Path file, Path given) throws IOException {
        Path folder = Objects.requireNonNull(file.toAbsolutePath().normalize().getParent());
        List<Path> all = byFolder.get(folder);
        if (all == null) {
            try (Stream<Path> files = Files.isReadable(folder) ? Files.list(folder) : Stream.empty()) {
                all = files.filter(
                                each -> NAME.matcher(DataFileList.nameOf(each)).matches() && Files.isRegularFile(each))
                        .sorted()
                        .toList();
            }
            byFolder.put(folder, all);
        }
        for (Path owner : List.of(given, file, folder)) {
            List<Path> own = all.stream()
                    .filter(each -> DataFileList.nameOf(owner)
                            .matches(Pattern.quote(NAME.matcher(DataFileList.nameOf(each))
                                            .replaceFirst("$1")) + "([._].*)?"))
                    .toList();
            if (!own.isEmpty()) {
                return own;
            }
        }
        return all;
    }

    List<Listed> of(List<Path> files) throws IOException, TableException {
        List<Listed> lists = new ArrayList<>();
        for (Path file : files) {
            if (!read.containsKey(file)) {
                read.put(file, TableReader.about(file.toString(), warning -> {}, unused -> parse(file)));
            }
            lists.add(read.get(file));
        }
        return lists;
    }

    void report(Consumer<String> notes) {
        read.forEach((file, listed) -> {
            if (listed.removed > 0) {
                notes.accept(DataFileList.nameOf(file) + " leaves out " + listed.removed + " epochs");
            }
        });
    }

    private static Listed parse(Path file) throws IOException, TableException {
        if (!Files.isReadable(file) || Files.isDirectory(file)) {
            throw new TableException("there is no such file, or it cannot be read");
        }
        Listed listed = new Listed();
        List<String> lines;
        try (InputStream input = Files.newInputStream(file)) {
            lines = TableText.read(input, warning -> {}).lines().toList();
        }
        for (int line = 0; line < lines.size(); line++) {
            String[] words = lines.get(line).replaceFirst("#.*", "").strip().split("[\\s,;]+", -1);
            if (words[0].equalsIgnoreCase("IGNORE:")) {
                double mjd = words.length < 4 || words[3].isEmpty() ? Double.NaN : NumberCells.parse(words[2]);
                if (Double.isNaN(mjd)) {
                    throw new TableException("line " + (line + 1) + ": IGNORE: needs an id, a date and a band");
                }
                listed.byId
                        .computeIfAbsent(Ids.comparable(words[1]), unused -> new ArrayList<>())
                        .add(new Listed.Entry(mjd, words[3].charAt(words[3].length() - 1)));
            } else if (words[0].equalsIgnoreCase("PHOTFLAG_MSKREJ:")) {
                if (words.length < 2 || !words[1].matches("\\d{1,18}")) {
                    throw new TableException("line " + (line + 1) + ": PHOTFLAG_MSKREJ: needs a whole number");
                }
                listed.flagMask |= Long.parseLong(words[1]);
            }
        }
        return listed;
    }
}

package io.beamsstream.model.biascor;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.model.settings.InputFiles;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code --biascor} names: a correction, or the tables of a simulation from which one is still to be learnt.
 *
 * @param digest tells the correction from any other
 */
@Internal
public record Biascor(List<Path> tables, @Nullable BiasCorrection correction, String digest) {
    public static final Biascor NONE = new Biascor(List.of(), null, "none");

    public static final Setting<Biascor> SETTING = Setting.files(Section.BIAS, "biascor", NONE, Biascor::read)
            .describedAs(
                    "Correct the bias that this analysis has on the survey's simulation: a file from beams biascor, the simulation's tables or their folder, or none. Repeatable.")
            .writtenAs(Biascor::digest);

    /** Its digest is the simulation's, since the last digits of what is learnt depend on the machine. */
    public static Biascor learnt(BiasCorrection correction) {
        return new Biascor(List.of(), correction, correction.simulation().digest());
    }

    /** Those of a folder, in order, or else the file itself. */
    public static List<Path> filesOf(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            return List.of(path);
        }
        try (Stream<Path> entries = Files.list(path)) {
            List<Path> files = entries.filter(file -> Files.isRegularFile(file)
                            && !String.valueOf(file.getFileName()).startsWith("."))
                    .sorted()
                    .toList();
            if (files.isEmpty()) {
                throw new IllegalArgumentException(path + ": the folder has no files");
            }
            return files;
        }
    }

    private static Biascor read(List<String> words, InputFiles files) throws IOException, TableException {
        if (words.get(words.size() - 1).equals(NONE.digest)) {
            return NONE;
        }
        List<Path> paths = new ArrayList<>();
        for (String word : words) {
            paths.addAll(filesOf(Path.of(word)));
        }
        for (Path path : paths) {
            Optional<BiasCorrection> stored = files.read(path, (input, warnings) -> {
                byte[] start = input.readNBytes(CorrectionFile.MAX_BYTES);
                if (start.length == 0) {
                    throw new TableException("the file is empty");
                }
                return CorrectionFile.isOne(start) ? Optional.of(CorrectionFile.read(start)) : Optional.empty();
            });
            if (stored.isPresent() && paths.size() == 1) {
                return new Biascor(List.of(), stored.get(), CorrectionFile.digest(stored.get()));
            }
            if (stored.isPresent() || !Files.isRegularFile(path)) {
                throw new IllegalArgumentException(
                        path + ": --biascor takes one file from beams biascor, or else tables that are not pipes");
            }
        }
        return new Biascor(paths, null, "not yet learnt");
    }
}

package io.beamsstream.model.settings;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.table.TableReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * Reads the files that settings name.
 *
 * @param baoLocator finds a file of BAO, for which a data set's name may stand
 */
@Internal
public record InputFiles(ForPath<InputStream> opener, ForPath<Path> baoLocator, Consumer<String> warnings) {
    public interface ForPath<R> {
        R of(Path file) throws IOException;
    }

    public interface Parser<R> {
        R parse(InputStream input, Consumer<String> warnings) throws IOException, TableException;
    }

    /** Its faults and warnings start with the file's name. */
    public <R> R read(Path file, Parser<R> parser) throws IOException, TableException {
        try (InputStream input = opener.of(file)) {
            return TableReader.about(file.toString(), warnings, own -> parser.parse(input, own));
        }
    }
}

package io.beamsstream.cli.options;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.rows.ParquetFile;
import io.beamsstream.survey.AlertDecoder;
import io.beamsstream.survey.Observation;
import io.beamsstream.survey.RegistryUnavailableException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads files of alerts: a message as it was on the wire, an Avro container, JSON, or an archive in Parquet. */
@Internal
public final class SavedAlerts {
    /** More than the decoder takes, so that it is the one to refuse. */
    private static final int MAX_READ = 32 << 20;

    private SavedAlerts() {}

    /** The key is the message's Kafka key, where that holds its schema. */
    public static List<Observation> read(Path file, AlertDecoder decoder, byte @Nullable [] key) throws IOException {
        try (InputStream input = new BufferedInputStream(UserFiles.openOrStandardInput(file))) {
            input.mark(ParquetFile.MAGIC.length());
            boolean archive =
                    new String(input.readNBytes(ParquetFile.MAGIC.length()), US_ASCII).equals(ParquetFile.MAGIC);
            input.reset();
            return archive
                    ? decoder.decodeArchive(ParquetFile.read(input))
                    : decoder.decode(key, input.readNBytes(MAX_READ));
        } catch (InvalidDetectionException | TableException e) {
            throw new IllegalArgumentException(UserFiles.nameOf(file) + ": " + e.getMessage(), e);
        } catch (RegistryUnavailableException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    public static byte[] readKey(Path file) throws IOException {
        try (InputStream input = UserFiles.openOrStandardInput(file)) {
            return input.readNBytes(MAX_READ);
        }
    }
}

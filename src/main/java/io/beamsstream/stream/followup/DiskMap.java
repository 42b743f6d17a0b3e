package io.beamsstream.stream.followup;

import io.beamsstream.TemporaryFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.WriteOptions;

/** A sorted map of bytes in a temporary folder, which goes when the map is closed. Only one thread at a time may use it. */
final class DiskMap implements AutoCloseable {
    private static final long WRITE_BUFFER_BYTES = 8 << 20;

    private final Path folder;
    private final Options options;
    private final WriteOptions withoutLog;
    private final RocksDB database;

    DiskMap(String name) {
        try {
            RocksDB.loadLibrary();
            folder = TemporaryFiles.folder(name);
            options = new Options().setCreateIfMissing(true).setWriteBufferSize(WRITE_BUFFER_BYTES);
            withoutLog = new WriteOptions().setDisableWAL(true);
            database = RocksDB.open(options.setAvoidFlushDuringShutdown(true), folder.toString());
        } catch (IOException | RocksDBException | LinkageError e) {
            throw failure(e);
        }
    }

    byte @Nullable [] get(byte[] key) {
        try {
            return database.get(key);
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    /** With null it deletes. */
    void put(byte[] key, byte @Nullable [] value) {
        try {
            if (value == null) {
                database.delete(withoutLog, key);
            } else {
                database.put(withoutLog, key, value);
            }
        } catch (RocksDBException e) {
            throw failure(e);
        }
    }

    /** Gives the visitor so many values at most, while it wants more. Returns the last key that it saw, or null if none follows. */
    byte @Nullable [] visitAfter(byte[] key, int most, Predicate<byte[]> visitor) {
        try (RocksIterator entries = database.newIterator()) {
            byte[] last = null;
            boolean wantsMore = true;
            entries.seek(Arrays.copyOf(key, key.length + 1));
            for (int seen = 0; seen < most && wantsMore && entries.isValid(); seen++) {
                last = entries.key();
                wantsMore = visitor.test(entries.value());
                entries.next();
            }
            return entries.isValid() ? last : null;
        }
    }

    @Override
    public void close() {
        database.close();
        withoutLog.close();
        options.close();
        TemporaryFiles.delete(folder);
    }

    private static UncheckedIOException failure(Throwable cause) {
        return new UncheckedIOException(new IOException("the temporary folder cannot be used: " + cause, cause));
    }
}

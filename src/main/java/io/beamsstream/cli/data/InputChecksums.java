package io.beamsstream.cli.data;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Sha256;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.DigestInputStream;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The SHA-256 of each input that this thread reads while it is open. It is of the very bytes that were read, so a pipe has one too. */
@Internal
public final class InputChecksums implements AutoCloseable {
    private static final ThreadLocal<@Nullable InputChecksums> OPEN = new ThreadLocal<>();

    private final Map<String, String> byName = new LinkedHashMap<>();

    private InputChecksums() {}

    /** Unless they are wanted, nothing is recorded. */
    public static InputChecksums start(boolean wanted) {
        InputChecksums checksums = new InputChecksums();
        OPEN.set(wanted ? checksums : null);
        return checksums;
    }

    public static InputStream watch(String name, InputStream input) {
        InputChecksums checksums = OPEN.get();
        return checksums == null ? input : checksums.new Watched(name, input);
    }

    public Map<String, String> byName() {
        return Collections.unmodifiableMap(byName);
    }

    @Override
    public void close() {
        OPEN.remove();
    }

    private final class Watched extends DigestInputStream {
        private final String name;
        private boolean closed;

        Watched(String name, InputStream input) {
            super(input, Sha256.start());
            this.name = name;
        }

        /** By reading, so that what is skipped counts too. */
        @Override
        public long skip(long count) throws IOException {
            return readNBytes((int) Math.max(0, Math.min(count, 1 << 16))).length;
        }

        @Override
        public boolean markSupported() {
            return false;
        }

        @Override
        public void close() throws IOException {
            if (!closed) {
                closed = true;
                try (InputStream source = in) {
                    new DigestInputStream(source, digest).transferTo(OutputStream.nullOutputStream());
                }
                byName.put(name, Sha256.finish(digest));
            }
        }
    }
}

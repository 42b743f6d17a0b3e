package io.beamsstream.survey.processing;

import io.beamsstream.Internal;
import io.beamsstream.catalog.InvalidDetectionException;
import io.beamsstream.survey.ObservationJson;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.Function;

/** A value in a stream store: a version byte, two bytes of flags that can be read without parsing, and then JSON. */
@Internal
public final class StoredBytes {
    /** Leaves room for a detection within what a changelog topic takes by default, which is 1 MiB. */
    public static final int MAX_BYTES = 980_000;

    public static final int FIRST_VERSION = 1;
    private static final int LATEST_VERSION = 3;
    private static final int HEADER_BYTES = 3;

    private StoredBytes() {}

    /** The version must be the first whose readers would lose nothing of the body. */
    public static byte[] encode(int flags, Object body, int version) {
        byte[] json = ObservationJson.write(body);
        return ByteBuffer.allocate(HEADER_BYTES + json.length)
                .put((byte) version)
                .putShort((short) flags)
                .put(json)
                .array();
    }

    /** Throws {@link IllegalStateException} for another version, which must stop the process and not pass for damage. */
    public static int flagsOf(byte[] bytes) {
        if (bytes.length > 0 && (bytes[0] < FIRST_VERSION || bytes[0] > LATEST_VERSION)) {
            throw new IllegalStateException(
                    "a stream store is in format %s, and this release reads only up to format %d. Run the newer release that wrote it"
                            .formatted(bytes[0], LATEST_VERSION));
        }
        return bytes.length < HEADER_BYTES
                ? 0
                : Short.toUnsignedInt(ByteBuffer.wrap(bytes).getShort(1));
    }

    /** The opener makes of the body what the caller works with, and may fail in any way on a damaged one. */
    public static <B, T> T decode(byte[] bytes, Class<B> body, Function<B, T> opener) throws InvalidDetectionException {
        flagsOf(bytes);
        try {
            return opener.apply(Objects.requireNonNull(
                    ObservationJson.JSON.readValue(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, body)));
        } catch (IOException | RuntimeException e) {
            throw new InvalidDetectionException(
                    InvalidDetectionException.Reason.MALFORMED,
                    "the stored value is damaged, and has been dropped: send its observations again");
        }
    }

    /** For a store whose values only this program's own checks have shaped. Damage there stops the process, and is left as it is. */
    public static <B> B decodeSound(byte[] bytes, Class<B> body) {
        try {
            return decode(bytes, body, Function.identity());
        } catch (InvalidDetectionException damage) {
            throw new IllegalStateException("a stream store holds something that this release did not write", damage);
        }
    }
}

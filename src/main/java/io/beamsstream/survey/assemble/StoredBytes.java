package io.beamsstream.survey.assemble;

import io.beamsstream.survey.ObservationJson;
import java.io.IOException;
import java.nio.ByteBuffer;

/** A value in a stream store: a version byte, two bytes of flags that can be read without parsing, and then JSON. */
final class StoredBytes {
    private static final byte FIRST_VERSION = 1;
    private static final byte LATEST_VERSION = 2;
    private static final int HEADER_BYTES = 3;

    private StoredBytes() {}

    /** @param needsLatest whether a release that knows only the first version would lose part of the body */
    static byte[] encode(int flags, Object body, boolean needsLatest) {
        byte[] json = ObservationJson.write(body);
        return ByteBuffer.allocate(HEADER_BYTES + json.length)
                .put(needsLatest ? LATEST_VERSION : FIRST_VERSION)
                .putShort((short) flags)
                .put(json)
                .array();
    }

    static int flagsOf(byte[] bytes) {
        if (bytes.length < HEADER_BYTES || bytes[0] < FIRST_VERSION || bytes[0] > LATEST_VERSION) {
            throw new IllegalStateException(
                    "a stream store is in format %s, and this release reads only up to format %d. Run the newer release that wrote it"
                            .formatted(bytes.length == 0 ? "none" : bytes[0], LATEST_VERSION));
        }
        return Short.toUnsignedInt(ByteBuffer.wrap(bytes).getShort(1));
    }

    static <T> T decode(byte[] bytes, Class<T> type) {
        flagsOf(bytes);
        try {
            return ObservationJson.JSON.readValue(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES, type);
        } catch (IOException e) {
            throw new IllegalStateException("a value in a stream store is damaged", e);
        }
    }
}

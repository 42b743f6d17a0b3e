package io.beamsstream.catalog.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/** Texts end to end in one array. As strings they would take four times the memory, and the collector would visit each. */
final class TextColumn {
    private static final int USUAL_BYTES = 8;

    /** Where each starts, and then where the last ends. */
    private final int[] bounds;

    private byte[] bytes;
    private int size;

    TextColumn(int capacity) {
        bounds = new int[capacity + 1];
        bytes = new byte[capacity * USUAL_BYTES];
    }

    int size() {
        return size;
    }

    /** The text must be valid Unicode. */
    void add(String text) {
        byte[] added = text.getBytes(UTF_8);
        int end = bounds[size] + added.length;
        if (end > bytes.length) {
            bytes = Arrays.copyOf(bytes, end + end / 4);
        }
        System.arraycopy(added, 0, bytes, bounds[size], added.length);
        bounds[++size] = end;
    }

    String get(int index) {
        return new String(bytes, bounds[index], bounds[index + 1] - bounds[index], UTF_8);
    }
}

package io.beamsstream.catalog.store;

import io.beamsstream.Internal;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** The memory that all pages together may spend on extra fields, and the one copy of each text that they share. */
@Internal
public final class ExtraMemory {
    /** What a name or a text costs besides its characters: its string, and its place in a map. */
    private static final int OVERHEAD_BYTES = 112;

    /** These are kept whatever they cost. */
    final Set<String> wanted;

    private final Map<String, SharedText> texts = new HashMap<>();
    private long left;

    private static final class SharedText {
        final String text;
        int uses;

        SharedText(String text) {
            this.text = text;
        }
    }

    public ExtraMemory(Set<String> wanted, long bytes) {
        this.wanted = Set.copyOf(wanted);
        left = bytes;
    }

    static long bytesOf(String text) {
        return OVERHEAD_BYTES + 2L * text.length();
    }

    boolean affords(long bytes) {
        return bytes == 0 || bytes <= left;
    }

    void spend(long bytes) {
        left -= bytes;
    }

    long costOfSharing(String text) {
        return texts.containsKey(text) ? 0 : bytesOf(text);
    }

    String share(String text) {
        spend(costOfSharing(text));
        SharedText shared = texts.computeIfAbsent(text, SharedText::new);
        shared.uses++;
        return shared.text;
    }

    /** So that a text which changes with every revision does not use the memory up. */
    void release(String text) {
        if (--Objects.requireNonNull(texts.get(text)).uses == 0) {
            texts.remove(text);
            left += bytesOf(text);
        }
    }
}

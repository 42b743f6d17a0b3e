package io.beamsstream.stream.state;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.beamsstream.catalog.ObjectId;
import org.junit.jupiter.api.Test;

class KeyIndexTest {
    private static final ObjectId FIRST = new ObjectId("DES", "1");
    private static final ObjectId SECOND = new ObjectId("PS1", "1");

    private final KeyIndex keys = new KeyIndex();

    @Test
    void aKeyThatSpellsTheIdentityTakesNoMemory() {
        assertThat(keys.note(FIRST, bytes("DES/1"))).isFalse();
        assertThat(keys.aliasOf(FIRST)).isNull();
        assertThat(keys.resolve(bytes("DES/1"))).isEqualTo(FIRST);
    }

    @Test
    void aSharedKeyMeansTheObjectLastSentUnderIt() {
        keys.note(FIRST, bytes("1"));
        keys.note(SECOND, bytes("1"));

        assertThat(keys.resolve(bytes("1"))).isEqualTo(SECOND);
        assertThat(keys.aliasOf(FIRST)).isNull();
    }

    @Test
    void onlyAnObjectsLatestKeyIsKept() {
        byte[] binary = {(byte) 0xff, 0, 1};
        keys.note(FIRST, bytes("old"));
        keys.note(FIRST, binary);
        keys.note(FIRST, null);

        assertThat(keys.resolve(binary)).isEqualTo(FIRST);
        assertThat(keys.resolve(bytes("old"))).isEqualTo(new ObjectId("", "old"));
    }

    private static byte[] bytes(String key) {
        return key.getBytes(UTF_8);
    }
}

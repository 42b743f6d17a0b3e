package io.beamsstream.stream.state;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.ObjectId;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the object that a tombstone means: the one last sent under its key, or else the one that the key spells as {@code
 * survey/id}. Only keys of the first kind, called aliases, take memory. An alias is a key's bytes, one to a character.
 *
 * <p>One thread writes. Others may call {@link #aliasOf}.
 */
@Internal
public final class KeyIndex {
    private static final int MAX_ALIAS_BYTES = 1024;

    private final Map<String, ObjectId> owners = new HashMap<>();
    private final Map<ObjectId, String> aliases = new HashMap<>();

    public ObjectId resolve(byte[] key) {
        ObjectId owner = owners.get(new String(key, ISO_8859_1));
        return owner != null ? owner : spelledBy(key);
    }

    /** Notes the key that an object came under. Returns whether that changed its alias. */
    public boolean note(ObjectId object, byte @Nullable [] key) {
        if (key == null || key.length > MAX_ALIAS_BYTES || resolve(key).equals(object)) {
            return false;
        }
        set(object, new String(key, ISO_8859_1));
        return true;
    }

    synchronized void set(ObjectId object, @Nullable String alias) {
        String former = alias == null ? aliases.remove(object) : aliases.put(object, alias);
        if (former != null) {
            owners.remove(former);
        }
        ObjectId dispossessed = alias == null ? null : owners.put(alias, object);
        if (dispossessed != null && !Objects.equals(dispossessed, object)) {
            aliases.remove(dispossessed);
        }
    }

    public synchronized @Nullable String aliasOf(ObjectId object) {
        return aliases.get(object);
    }

    private static ObjectId spelledBy(byte[] key) {
        return ObjectId.fromKey(new String(key, UTF_8));
    }
}

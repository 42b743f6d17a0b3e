package io.beamsstream.model.settings;

import io.beamsstream.Internal;
import io.beamsstream.catalog.TableException;
import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The values that have been given to some settings. Every other setting has its default. It is immutable. */
@Internal
public final class Settings {
    public static final Settings DEFAULTS = new Settings(Map.of());

    private final Map<Setting<?>, Object> given;

    private Settings(Map<Setting<?>, Object> given) {
        this.given = given;
    }

    @SuppressWarnings("unchecked") // Only a setting's own type of value is put under it.
    public <T> T get(Setting<T> setting) {
        return (T) given.getOrDefault(setting, setting.byDefault);
    }

    public Set<Setting<?>> given() {
        return Collections.unmodifiableSet(given.keySet());
    }

    public boolean has(Setting<?> setting) {
        return given.containsKey(setting);
    }

    public <T> Settings with(Setting<T> setting, T value) {
        Map<Setting<?>, Object> more = new LinkedHashMap<>(given);
        more.put(setting, setting.checked(value));
        return new Settings(more);
    }

    public <T> Settings withWords(Setting<T> setting, List<String> words, InputFiles files)
            throws IOException, TableException {
        return with(setting, setting.read(words, files));
    }

    /** The others go back to their defaults. */
    public Settings only(Predicate<Setting<?>> kept) {
        Map<Setting<?>, Object> fewer = new LinkedHashMap<>(given);
        fewer.keySet().removeIf(kept.negate());
        return new Settings(fewer);
    }

    /** These settings merged into the ones that they start from. */
    public Settings over(Settings inherited) {
        Settings merged = inherited;
        for (Setting<?> setting : given.keySet()) {
            merged = mergeInto(merged, setting);
        }
        return merged;
    }

    /** As the document holds it. Two values mean the same if these are equal. */
    public <T> Object written(Setting<T> setting) {
        return setting.written(get(setting));
    }

    public boolean agreesWith(Settings other, Setting<?> setting) {
        return written(setting).equals(other.written(setting));
    }

    /** What is written for each setting that is not at its default, by name. */
    public SortedMap<String, Object> changed() {
        SortedMap<String, Object> changed = new TreeMap<>();
        for (Setting<?> setting : given.keySet()) {
            if (!agreesWith(DEFAULTS, setting)) {
                changed.put(setting.name, written(setting));
            }
        }
        return changed;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other == this || (other instanceof Settings it && changed().equals(it.changed()));
    }

    @Override
    public int hashCode() {
        return changed().hashCode();
    }

    /** Names alone, since a value may be a secret's digest. */
    @Override
    public String toString() {
        return changed().keySet().toString();
    }

    private <T> Settings mergeInto(Settings inherited, Setting<T> setting) {
        return inherited.with(setting, setting.merge(get(setting), inherited.get(setting)));
    }
}

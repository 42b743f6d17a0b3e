package io.beamsstream.survey.assemble;

import io.beamsstream.sky.DustMap;
import io.beamsstream.sky.Position;
import io.beamsstream.survey.AssemblySpec;
import io.beamsstream.survey.ObservationJson;
import io.beamsstream.survey.processing.Outcome;
import io.beamsstream.survey.processing.StoredBytes;
import io.beamsstream.survey.zones.Registration;
import io.beamsstream.survey.zones.ZoneAnswer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Keeps the zones and the waiting topic told of one partition's objects, and keeps what the zones answer. */
final class SurroundingsKeeper {
    /**
     * An answer can be lost only to an older release, or to a reset of the zones' stores. An object waits for one as long as it has
     * been unchanged, within these bounds, so that zones with a backlog are asked ever less often.
     */
    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(20);

    private static final Duration MOST_PATIENCE = Duration.ofMinutes(10);

    private final KeyValueStore<String, byte[]> store;
    private final Outcome.Output<String, Outgoing> output;
    private final Timers refits;
    private final AssemblySpec spec;
    private final int settings;

    SurroundingsKeeper(
            KeyValueStore<String, byte[]> store,
            Outcome.Output<String, Outgoing> output,
            Timers refits,
            AssemblySpec spec,
            boolean hasZones) {
        this.store = store;
        this.output = output;
        this.refits = refits;
        this.spec = spec;
        DustMap dust = spec.sky().dust();
        settings = Stream.of(
                        hasZones,
                        dust == null ? "" : dust.name(),
                        spec.sky().hosts().maxDistance(),
                        spec.sky().hosts().maxSeparation(),
                        spec.sky().matchRadius(),
                        spec.maxPhotoZError(),
                        spec.defaultMwebv(),
                        spec.fitRedshift(),
                        spec.classifiers().preferred(),
                        spec.classifiers().optional())
                .toList()
                .hashCode();
    }

    Surroundings load(String key) {
        byte[] stored = store.get(key);
        return stored == null ? Surroundings.NONE : StoredBytes.decodeSound(stored, Surroundings.class);
    }

    void save(String key, Surroundings around) {
        store.put(key, StoredBytes.encode(0, around, StoredBytes.FIRST_VERSION));
    }

    /** Whether it was last assessed under other settings, or by a release that matched nothing by position. */
    boolean isOutdated(Surroundings around) {
        return around.settings() != settings;
    }

    Surroundings upToDate(Surroundings around) {
        return around.under(settings);
    }

    boolean isRegisteredAt(Surroundings around, @Nullable Position position) {
        Registration last = around.registration();
        return last == null ? position == null : last.position().equals(position);
    }

    /** Tells the zones, if that is news to them or they have not answered. */
    Surroundings register(
            String key,
            Surroundings around,
            @Nullable Position position,
            Registration.@Nullable Claim claim,
            long lastSeen) {
        Registration last = around.registration();
        Registration next = position == null
                ? null
                : new Registration(position.ra(), position.dec(), spec.sky().reach(), claim);
        Surroundings registered = stopWaiting(key, around).registered(next);
        boolean awaits = position != null && !registered.areKnownAt(position);
        if (awaits || isOutdated(around) || !Objects.equals(last, next)) {
            List<String> keys = next == null ? List.of() : next.keysFor(key);
            keys.forEach(each ->
                    send(Outgoing.Destination.POSITIONS, each, ObservationJson.write(Objects.requireNonNull(next))));
            Stream.ofNullable(last)
                    .flatMap(old -> old.keysFor(key).stream())
                    .filter(each -> !keys.contains(each))
                    .forEach(each -> send(Outgoing.Destination.POSITIONS, each, null));
        }
        if (!awaits) {
            return registered;
        }
        long now = output.context().currentSystemTimeMs();
        long again = now + Math.max(LEAST_PATIENCE.toMillis(), Math.min(MOST_PATIENCE.toMillis(), now - lastSeen));
        refits.set(again, key);
        return registered.askingAgainAt(again);
    }

    /** Returns whether the object must now be assessed. */
    boolean hear(ZoneAnswer answer) {
        Surroundings before = load(answer.object());
        Surroundings after = before.with(answer);
        if (after.equals(before)) {
            return false;
        }
        save(answer.object(), after);
        return after.areKnownAt(answer.position())
                && (!before.areKnownAt(answer.position())
                        || before.answers().stream()
                                .noneMatch(last -> last.zone() == answer.zone() && last.saysTheSameAs(answer)));
    }

    /** With null, it takes the object off the waiting topic. */
    Surroundings list(String key, Surroundings around, byte @Nullable [] message) {
        int hash = message == null ? 0 : Arrays.hashCode(message) | 1;
        if (hash != around.listing()) {
            send(Outgoing.Destination.WAITING, key, message);
        }
        return around.listedAs(hash);
    }

    void forget(String key) {
        list(key, register(key, load(key), null, null, 0), null);
        store.delete(key);
    }

    private Surroundings stopWaiting(String key, Surroundings around) {
        if (around.askAgain() > 0) {
            refits.cancel(around.askAgain(), key);
        }
        return around.askingAgainAt(0);
    }

    private void send(Outgoing.Destination destination, String key, byte @Nullable [] value) {
        output.pass(key, new Outgoing(destination, value), output.context().currentSystemTimeMs());
    }
}

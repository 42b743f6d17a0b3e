package io.beamsstream.sky;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the hosts of some objects in one pass over a catalogue, of which it keeps two galaxies for each object. */
@Internal
public final class HostFinder {
    private final HostRule rule;
    private final Map<Position, List<Galaxy>> best = new HashMap<>();

    /** For each zone, the objects that reach into it, by right ascension. */
    private final List<NavigableMap<Double, List<Position>>> zones =
            Stream.<NavigableMap<Double, List<Position>>>generate(TreeMap::new)
                    .limit(Zones.COUNT)
                    .toList();

    public HostFinder(HostRule rule, Stream<Position> objects) {
        this.rule = rule;
        objects.distinct()
                .forEach(object -> Zones.around(object, rule.maxSeparation())
                        .forEach(zone -> zones.get(zone)
                                .computeIfAbsent(object.ra(), unused -> new ArrayList<>(1))
                                .add(object)));
    }

    /** Whether a galaxy there would be worth reading. Nearly none of a large catalogue is. */
    public boolean wants(Position galaxy) {
        return !objectsNear(galaxy).isEmpty();
    }

    /** It replaces an earlier galaxy with its id. */
    public void offer(Galaxy galaxy) {
        for (Position object : objectsNear(galaxy.position())) {
            Stream<Galaxy> others =
                    candidates(object).filter(other -> !other.id().equals(galaxy.id()));
            best.put(object, rule.bestTwo(object, Stream.concat(others, Stream.of(galaxy))));
        }
    }

    public @Nullable HostMatch hostOf(Position object) {
        return rule.hostOf(object, candidates(object));
    }

    private Stream<Galaxy> candidates(Position object) {
        return best.getOrDefault(object, List.of()).stream();
    }

    private List<Position> objectsNear(Position galaxy) {
        NavigableMap<Double, List<Position>> zone = zones.get(Zones.of(galaxy));
        List<Position> near = new ArrayList<>(0);
        for (Field.Range range :
                zone.isEmpty() ? List.<Field.Range>of() : Zones.rangesAround(galaxy, rule.maxSeparation())) {
            for (List<Position> objects :
                    zone.subMap(range.least(), true, range.greatest(), true).values()) {
                for (Position object : objects) {
                    if (rule.reaches(object, galaxy)) {
                        near.add(object);
                    }
                }
            }
        }
        return near;
    }
}

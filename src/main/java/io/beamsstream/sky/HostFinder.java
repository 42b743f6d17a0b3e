package io.beamsstream.sky;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.Field;
import java.util.ArrayList;
import java.util.BitSet;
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
    private static final int CELLS_PER_DEGREE = 50;

    private final HostRule rule;
    private final Map<Position, List<Galaxy>> best = new HashMap<>();

    /** For each zone, the objects that reach into it, by right ascension. */
    private final List<NavigableMap<Double, List<Position>>> zones =
            Stream.<NavigableMap<Double, List<Position>>>generate(TreeMap::new)
                    .limit(Zones.COUNT)
                    .toList();

    /** The cells of the sky that any object reaches into, by which most galaxies are passed over at once. */
    private final BitSet reached = new BitSet();

    public HostFinder(HostRule rule, Stream<Position> objects) {
        this.rule = rule;
        objects.distinct().forEach(this::add);
    }

    /** Whether a galaxy there would be worth reading. Nearly none of a large catalogue is. */
    public boolean wants(Position galaxy) {
        return reached.get(cell(Zones.of(galaxy), galaxy.ra()))
                && !objectsNear(galaxy).isEmpty();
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

    private void add(Position object) {
        for (int zone : Zones.around(object, rule.maxSeparation())) {
            zones.get(zone)
                    .computeIfAbsent(object.ra(), unused -> new ArrayList<>(1))
                    .add(object);
            for (Field.Range range : Zones.rangesAround(object, rule.maxSeparation())) {
                reached.set(cell(zone, range.least()), cell(zone, range.greatest()) + 1);
            }
        }
    }

    private static int cell(int zone, double ra) {
        return zone * 360 * CELLS_PER_DEGREE + (int) (ra * CELLS_PER_DEGREE);
    }

    private Stream<Galaxy> candidates(Position object) {
        return best.getOrDefault(object, List.of()).stream();
    }

    private List<Position> objectsNear(Position galaxy) {
        NavigableMap<Double, List<Position>> zone = zones.get(Zones.of(galaxy));
        List<Position> near = new ArrayList<>(0);
        for (Field.Range range : Zones.rangesAround(galaxy, rule.maxSeparation())) {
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

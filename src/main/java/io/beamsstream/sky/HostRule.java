package io.beamsstream.sky;

import io.beamsstream.Internal;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the galaxy that is nearest in units of its own radius (Gupta et al. 2016).
 *
 * @param maxDistance in those units
 * @param maxSeparation in arcseconds. No galaxy that is further is looked at
 */
@Internal
public record HostRule(double maxDistance, double maxSeparation) {
    public static final HostRule USUAL = new HostRule(4, 60);

    public HostRule {
        if (!(maxDistance > 0 && maxDistance <= HostMatch.FAR)) {
            throw new IllegalArgumentException("max-host-distance must be above 0 and at most 100");
        }
        if (!(maxSeparation > 0 && maxSeparation <= Position.ARCSECONDS_PER_DEGREE)) {
            throw new IllegalArgumentException("max-host-separation must be above 0 and at most 3600 arcseconds");
        }
    }

    public boolean reaches(Position object, Position galaxy) {
        return object.arcsecondsTo(galaxy) < maxSeparation;
    }

    /** The best galaxy and the runner-up, whatever the order of those given. No others can matter until one of the two goes. */
    public List<Galaxy> bestTwo(Position object, Stream<Galaxy> galaxies) {
        record Ranked(Galaxy galaxy, double distance) {}
        Set<String> seen = new HashSet<>();
        return galaxies.filter(galaxy -> reaches(object, galaxy.position()))
                .map(galaxy -> new Ranked(galaxy, galaxy.distanceTo(object)))
                .sorted(Comparator.comparingDouble(Ranked::distance).thenComparing(each -> each.galaxy.id()))
                .map(Ranked::galaxy)
                .filter(galaxy -> seen.add(galaxy.id()))
                .limit(2)
                .toList();
    }

    /** Null if none is near enough. */
    public @Nullable HostMatch hostOf(Position object, Stream<Galaxy> galaxies) {
        List<Galaxy> best = bestTwo(object, galaxies);
        if (best.isEmpty() || !(best.get(0).distanceTo(object) < maxDistance)) {
            return null;
        }
        return new HostMatch(
                best.get(0),
                best.get(0).distanceTo(object),
                best.size() < 2
                        ? HostMatch.FAR
                        : Math.min(HostMatch.FAR, best.get(1).distanceTo(object)));
    }
}

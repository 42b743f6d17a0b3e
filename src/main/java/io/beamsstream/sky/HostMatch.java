package io.beamsstream.sky;

import io.beamsstream.Internal;
import java.util.Map;
import java.util.Set;

/**
 * An object's host. Distances are in units of each galaxy's own radius.
 *
 * @param nextDistance that of the runner-up
 */
@Internal
public record HostMatch(Galaxy galaxy, double distance, double nextDistance) {
    public static final String ID = "hostId";
    public static final String DISTANCE = "hostDistance";
    public static final String NEXT_DISTANCE = "nextHostDistance";
    public static final String RA = "hostRa";
    public static final String DEC = "hostDec";

    public static final Set<String> FIELDS = Set.of(ID, DISTANCE, NEXT_DISTANCE, RA, DEC);

    /** Stands for any runner-up that is as far, and for none at all, since a cut drops an object that lacks the field. */
    public static final double FAR = 100;

    /** As columns of a table, and as extra fields of a detection. */
    public Map<String, Object> fields() {
        return Map.of(
                ID, galaxy.id(),
                DISTANCE, rounded(distance),
                NEXT_DISTANCE, rounded(nextDistance),
                RA, galaxy.position().ra(),
                DEC, galaxy.position().dec());
    }

    private static double rounded(double ratio) {
        return Math.round(1e4 * ratio) / 1e4;
    }
}

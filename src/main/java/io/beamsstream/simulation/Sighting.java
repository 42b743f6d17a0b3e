package io.beamsstream.simulation;

import io.beamsstream.Internal;
import io.beamsstream.sky.Galaxy;
import java.util.List;

/**
 * Something that a survey alerts on, and the galaxies of its catalogue around that place.
 *
 * @param hostId of the galaxy that it is truly in; empty if the catalogue lacks that, or there is none
 */
@Internal
public record Sighting(SimulatedObject object, boolean supernova, String hostId, List<Galaxy> galaxies) {}

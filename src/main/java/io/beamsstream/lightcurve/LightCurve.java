package io.beamsstream.lightcurve;

import java.util.List;

/**
 * All that a fit needs to know of an object.
 *
 * @param mwebv the Milky Way's E(B-V) towards it
 * @param epochs in any order
 */
public record LightCurve(double zHel, double mwebv, List<Epoch> epochs) {}

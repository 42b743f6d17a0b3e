package io.beamsstream.lightcurve.files;

import io.beamsstream.Internal;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.lightcurve.LightCurve;
import java.util.Map;

/**
 * An object and its light curve. Numbers that nothing gives are NaN.
 *
 * @param velocity the peculiar velocity that its redshift has been corrected for here, in km/s, or zero
 * @param others its other values, by the names of their columns
 */
@Internal
public record ObjectLightCurve(
        ObjectId object, double z, double zErr, double velocity, LightCurve curve, Map<String, String> others) {}

package io.beamsstream.lightcurve;

import io.beamsstream.Internal;
import io.beamsstream.catalog.RedshiftFit;
import org.jspecify.annotations.Nullable;

/**
 * A light curve's fit and the redshift that it is at: the stated one, or the likeliest of a fit over redshift.
 *
 * @param z in the frame of the stated redshift
 * @param overRedshift null if the redshift was taken as it was stated
 */
@Internal
public record PlacedFit(
        LightCurveFit fit,
        double z,
        double zErr,
        double zHel,
        @Nullable RedshiftFit overRedshift) {}

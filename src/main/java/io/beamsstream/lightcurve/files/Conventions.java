package io.beamsstream.lightcurve.files;

import io.beamsstream.Internal;
import io.beamsstream.catalog.field.BySurvey;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a user says of SNANA's files, as its own fitter's input would.
 *
 * @param overrides tables, or folders of them, whose values replace those of the headers
 * @param ignoreFiles that list bad epochs; null for the .IGNORE files beside the light curves
 * @param flagMask an epoch whose PHOTFLAG has any of these bits is left out; null if none was given
 * @param oldVelocitySign whether VPEC has the sign that SNANA used until October 2020
 * @param dustScales by which a stated E(B-V) is multiplied
 */
@Internal
public record Conventions(
        List<Path> overrides,
        @Nullable List<Path> ignoreFiles,
        @Nullable Long flagMask,
        BySurvey<Boolean> oldVelocitySign,
        BySurvey<Double> dustScales) {
    public static final Conventions USUAL = new Conventions(List.of(), null, null, BySurvey.none(), BySurvey.none());
}

package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.survey.AssemblySpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What becomes of an object that has only a photometric redshift. */
@Internal
@OptionGroup(Heading.REDSHIFTS)
public final class RedshiftOptions {
    /** It admits 0.06(1 + z), the largest error in docs/validation.md, out to z = 1.5. A lower limit removed no bias there. */
    private static final double MAX_FITTED_ERROR = 0.15;

    @Option(
            names = "--fit-redshift",
            description =
                    "Fit the light curve of an object with a photometric redshift over redshift too, under its host's prior. Only --likelihood population can use such fits.")
    boolean fitRedshift;

    @Option(
            names = "--max-photo-z-error",
            paramLabel = "DZ",
            description = "Use a photometric redshift only if its error is below this. Default: " + MAX_FITTED_ERROR
                    + " with --fit-redshift. Without it, " + AssemblySpec.MAX_UNFITTED_PHOTO_Z_ERROR
                    + " in the service, and no limit in lightcurves.")
    @Nullable
    Double maxError;

    public boolean areFitted() {
        return fitRedshift;
    }

    /** Without {@code --fit-redshift}, the default is {@code ifUnfitted}. */
    public double maxError(double ifUnfitted) {
        if (maxError != null && !(maxError >= 0)) {
            throw new IllegalArgumentException("max-photo-z-error cannot be negative");
        }
        return maxError != null ? maxError : fitRedshift ? MAX_FITTED_ERROR : ifUnfitted;
    }
}

package io.beamsstream.cli.simulate;

import io.beamsstream.Internal;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.simulation.PhotometricHosts;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How the hosts of a simulated survey come to have photometric redshifts. */
@Internal
@OptionGroup(Heading.REDSHIFTS)
public final class PhotometricHostOptions {
    @Option(
            names = "--photo-z-error",
            paramLabel = "X",
            description = "Give most hosts a photometric redshift with an error of X(1+z). Default: all have spectra.")
    @Nullable
    Double error;

    @Option(
            names = "--photo-z-bias",
            paramLabel = "X",
            description = "Make photometric redshifts too high by X(1+z). Default: 0.")
    @Nullable
    Double bias;

    @Option(
            names = "--photo-z-outliers",
            paramLabel = "SHARE",
            description = "The share of photometric redshifts that are far off. Default: 0.03.")
    @Nullable
    Double outliers;

    @Option(
            names = "--wrong-hosts",
            paramLabel = "SHARE",
            description =
                    "The share of objects with a photometric redshift that have it from another galaxy. Default: 0.")
    @Nullable
    Double wrongHosts;

    @Option(
            names = "--spectra-share",
            paramLabel = "SHARE",
            description = "The share of objects outside the local subsurvey that keep their spectra. Default: 0.1.")
    @Nullable
    Double spectra;

    /** Null if every host has a spectrum. */
    public @Nullable PhotometricHosts toHosts() {
        if (error == null) {
            if (Stream.of(bias, outliers, wrongHosts, spectra).anyMatch(Objects::nonNull)) {
                throw new IllegalArgumentException(
                        "--photo-z-bias, --photo-z-outliers, --wrong-hosts and --spectra-share need --photo-z-error");
            }
            return null;
        }
        return new PhotometricHosts(
                error,
                Objects.requireNonNullElse(bias, 0.0),
                Objects.requireNonNullElse(spectra, 0.1),
                Objects.requireNonNullElse(outliers, 0.03),
                Objects.requireNonNullElse(wrongHosts, 0.0));
    }
}

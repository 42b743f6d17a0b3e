package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.field.BySurvey;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.lightcurve.files.Conventions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that stand for what SNANA's own fitter would be told of a set of light curves. */
@Internal
@OptionGroup(Heading.LIGHT_CURVES)
public final class SnanaOptions {
    @Option(
            names = "--header-override",
            paramLabel = "TABLE",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Values that replace those of the headers, by CID or GALID, as in SNANA's HEADER_OVERRIDE_FILE; or a folder of such tables. Repeatable.")
    List<Path> overrides = new ArrayList<>();

    @Option(
            names = "--ignore-file",
            paramLabel = "FILE",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Epochs to leave out, or none. Default: the .IGNORE file beside SNANA's light curves. Repeatable.")
    List<Path> ignoreFiles = new ArrayList<>();

    @Option(
            names = "--photflag-mask",
            paramLabel = "BITS",
            description =
                    "Leave out epochs whose PHOTFLAG has any of these bits. Default: the PHOTFLAG_MSKREJ of the .IGNORE file.")
    @Nullable
    Long flagMask;

    @Option(
            names = "--vpec-sign",
            paramLabel = "[SURVEYS=]old|new",
            split = ";",
            hideParamSyntax = true,
            description =
                    "Whether VPEC has the sign that SNANA used until October 2020. Default: new, unless a header's SNANA_VERSION is older. Repeatable.")
    List<String> velocitySigns = new ArrayList<>();

    @Option(
            names = "--mwebv-scale",
            paramLabel = "[SURVEYS=]FACTOR",
            split = ";",
            hideParamSyntax = true,
            description = "Multiply the stated E(B-V) by this: 0.86 where it is SFD's own. Repeatable.")
    List<String> dustScales = new ArrayList<>();

    public boolean areGiven() {
        return flagMask != null
                || Stream.of(overrides, ignoreFiles, velocitySigns, dustScales).anyMatch(given -> !given.isEmpty());
    }

    public Conventions toConventions() {
        return new Conventions(
                overrides,
                ignoreFiles.isEmpty()
                        ? null
                        : ignoreFiles.stream()
                                .filter(file -> !file.toString().equalsIgnoreCase("none"))
                                .toList(),
                flagMask,
                BySurvey.parse(velocitySigns, SnanaOptions::isOld),
                BySurvey.parse(dustScales, word -> FitterOptions.number("--mwebv-scale", word, 0, 2)));
    }

    private static boolean isOld(String sign) {
        if (!sign.matches("(?i)old|new")) {
            throw new IllegalArgumentException("--vpec-sign is old or new, and not " + UserText.quote(sign));
        }
        return sign.equalsIgnoreCase("old");
    }
}

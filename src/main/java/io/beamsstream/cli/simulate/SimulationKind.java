package io.beamsstream.cli.simulate;

import io.beamsstream.Internal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** What {@code simulate} can make, and the options that apply to each. */
@Internal
public enum SimulationKind {
    DISTANCES(
            "a table of distances (--likelihood distance)",
            "--likelihood --revisions --retracted-share --drift --drift-at --z-mean --z-sd --mu-err --sigma-ia --offset"
                    + " --sigma-non-ia --second-share --second-offset --second-sigma --p-power --odds-scale --fixed-p"
                    + " --confirmed-share"),
    SALT_FITS(
            "a table of SALT fits (--likelihood population)",
            "--likelihood --revisions --retracted-share --drift --drift-at --truth"),
    LIGHT_CURVES(
            "a survey of fluxes (--light-curves DIR)",
            "--light-curves --model --bandpasses --overwrite --bare-alerts --truth --stretch-skew --dust-law-scatter --selection-band"
                    + " --model-scatter --core-collapse --photo-z-error --photo-z-bias --photo-z-outliers --wrong-hosts --spectra-share"
                    + " --cadence --population --visit-spacing --objects --column --calibration --skip-bad-rows");

    private static final String COMMON =
            "--seed --count --omega-m --omega-lambda --w0 --wa --h0 --peculiar-velocity --days";

    private final String description;
    private final String options;

    SimulationKind(String description, String options) {
        this.description = description;
        this.options = options;
    }

    /** An option that was ignored would leave the user with another survey than they asked for. */
    public void refuseOtherOptions(ParseResult given) {
        for (OptionSpec option : given.matchedOptions()) {
            String name = option.longestName();
            if (!takes(name)) {
                String users = Arrays.stream(values())
                        .filter(kind -> kind.takes(name))
                        .map(kind -> kind.description)
                        .collect(Collectors.joining(" or "));
                throw new IllegalArgumentException(name + " applies to " + users + ", and not to " + description
                        + (DISTANCES.takes(name) && takes("--truth")
                                ? ". Its parameters are set by --truth NAME=X"
                                : ""));
            }
        }
    }

    private boolean takes(String option) {
        return List.of((COMMON + " " + options).split(" ", -1)).contains(option);
    }
}

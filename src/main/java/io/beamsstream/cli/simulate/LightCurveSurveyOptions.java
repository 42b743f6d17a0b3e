package io.beamsstream.cli.simulate;

import io.beamsstream.Internal;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.data.Salt3Options;
import io.beamsstream.cli.output.SurveyFolder;
import io.beamsstream.simulation.Departures;
import io.beamsstream.simulation.SurveyDesign;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a survey of fluxes is written, what it is made from, and how it departs from the population model. */
@Internal
@OptionGroup(Heading.LIGHT_CURVES)
public final class LightCurveSurveyOptions {
    private static final String DEFAULT = " Default: ${DEFAULT-VALUE}.";

    @Option(
            names = "--light-curves",
            paramLabel = "DIR",
            description =
                    "Simulate fluxes, write them in this folder as tables and as alerts, and print the commands that fit them.")
    @Nullable
    Path folder;

    @Mixin
    public Salt3Options salt3;

    @Option(names = "--overwrite", description = "Replace the files of a survey that the folder already holds.")
    boolean overwrite;

    @Option(
            names = "--bare-alerts",
            description =
                    "Give objects only positions and fluxes, and write a dust map and a catalogue of galaxies. It adds interlopers, hostless objects and variable sources.")
    public boolean bareAlerts;

    @Option(names = "--stretch-skew", paramLabel = "X", description = "The skewness of x1." + DEFAULT)
    double stretchSkew = Departures.NONE.stretchSkew();

    @Option(
            names = "--dust-law-scatter",
            paramLabel = "SD",
            description = "The scatter of the dust law R from one supernova to the next." + DEFAULT)
    double dustLawScatter = Departures.NONE.dustLawScatter();

    @Option(
            names = "--selection-band",
            paramLabel = "BAND",
            description = "Follow up by the brightest epoch in r, i or z. Default: by the fitted mB.")
    @Nullable
    String selectionBand;

    @Option(
            names = "--model-scatter",
            paramLabel = "FACTOR",
            description = "The scatter about the SALT3 model, over what the fitter assumes." + DEFAULT)
    double modelScatter = Departures.NONE.modelScatter();

    @Option(
            names = "--core-collapse",
            description = "Draw contaminants from two luminosity functions, and select them as the Ia are selected.")
    boolean coreCollapse;

    public boolean areWanted() {
        return folder != null;
    }

    public Departures departures() {
        return new Departures(stretchSkew, dustLawScatter, selectionBand, modelScatter, coreCollapse);
    }

    public SurveyFolder folder(SurveyDesign design) {
        return SurveyFolder.prepare(Objects.requireNonNull(folder), design.subsurveys(), bareAlerts, overwrite);
    }
}

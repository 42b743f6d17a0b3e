package io.beamsstream.cli.data;

import io.beamsstream.Internal;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.lightcurve.FitRules;
import io.beamsstream.lightcurve.Salt3Fitter;
import io.beamsstream.lightcurve.band.Bandpasses;
import io.beamsstream.lightcurve.band.KcorFile;
import io.beamsstream.lightcurve.calibration.Calibration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give a SALT model and bandpasses, as folders or by name. */
@Internal
@OptionGroup(Heading.LIGHT_CURVES)
public final class Salt3Options {
    @Option(
            names = "--model",
            paramLabel = "DIR",
            description =
                    "A SALT2 or SALT3 model folder; salt3 for the one that download fetches; or synthetic, a made-up one for simulations.")
    @Nullable
    Path model;

    @Option(
            names = "--bandpasses",
            paramLabel = "DIR",
            description =
                    "Holds BAND.dat for each band: wavelength and transmission. Default: those that come with salt3 or synthetic.")
    @Nullable
    Path bandpasses;

    public boolean areGiven() {
        return model != null || bandpasses != null;
    }

    public void defaultToSynthetic() {
        model = model == null ? Path.of(SyntheticModel.NAME) : model;
    }

    public Salt3Fitter fitter(Calibration calibration) throws IOException {
        return fitter(List.of(), calibration, FitRules.USUAL);
    }

    public Salt3Fitter fitter(List<KcorFile> kcors, Calibration calibration, FitRules rules) throws IOException {
        Path folder = bandpasses == null && isNamed()
                ? namedFolder().resolve("bandpasses")
                : kcors.isEmpty() ? given(bandpasses) : bandpasses;
        return new Salt3Fitter(
                isNamed() ? namedFolder().resolve("model") : given(model),
                new Bandpasses(folder, kcors),
                calibration,
                rules);
    }

    /** What another command needs to use the same model. */
    public List<String> arguments() {
        List<String> words = new ArrayList<>(List.of("--model", given(model).toString()));
        if (bandpasses != null) {
            words.addAll(List.of("--bandpasses", bandpasses.toString()));
        }
        return words;
    }

    /** For a command that may be fitting real light curves. */
    public void warnIfUnfit(boolean mayUseLsstOrZtf, Consumer<String> warnings) {
        if (isSynthetic()) {
            warnings.accept(
                    "the synthetic model is made up, so its fits are right only for light curves that were simulated with it");
        } else if (isNamed() && bandpasses == null && mayUseLsstOrZtf) {
            warnings.accept(
                    "the LSST bandpasses of salt3 are old, and its ZTF ones have no atmosphere. For real light curves in"
                            + " those bands, give --bandpasses; docs/light-curves.md says where to get them");
        }
    }

    private boolean isSynthetic() {
        return model != null && model.toString().equals(SyntheticModel.NAME) && !Files.exists(model);
    }

    private boolean isNamed() {
        return isSynthetic()
                || DataSet.meantBy(String.valueOf(model), DataSet.Kind.MODEL).isPresent();
    }

    private Path namedFolder() throws IOException {
        return isSynthetic() ? SyntheticModel.folder() : DataCache.resolve(given(model), DataSet.Kind.MODEL);
    }

    private static Path given(@Nullable Path folder) {
        if (folder == null) {
            throw new IllegalArgumentException(
                    "fitting or simulating light curves needs --model and --bandpasses, or --kcor in place of the second."
                            + " Give two folders, or run 'beams download salt3' and give --model salt3");
        }
        return folder;
    }
}

package io.beamsstream.lightcurve.salt;

import io.beamsstream.Internal;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.table.ColumnNames;
import io.beamsstream.lightcurve.band.Bandpass;
import io.beamsstream.lightcurve.grid.DataFiles;
import io.beamsstream.lightcurve.grid.Surface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A trained SALT2 (Guy et al. 2007) or SALT3 (Kenworthy et al. 2021) model, as read from its folder in SNANA's layout. */
@Internal
public final class SaltModel {
    public final Surface mean;
    public final Surface stretch;
    public final ModelErrors errors;

    /** Through which it is seen. */
    public final DustLaw dust;

    /** The colour law at each of the templates' wavelengths. */
    public final double[] colourLaw;

    /** SNANA reports the fitted amplitude times this. */
    public final double reportedAmplitude;

    /** The rest-frame range, in Å, in which a band's mean wavelength may lie. */
    public final double bluest;

    public final double reddest;

    private final Path folder;
    private final boolean salt2;
    private final TrainingShifts shifts;
    private final List<String> unused;

    public SaltModel(Path folder, DustLaw dust) {
        this.dust = dust;
        this.folder = folder;
        if (!Files.isDirectory(folder)) {
            throw new IllegalArgumentException(
                    folder + ": there is no such model folder. docs/light-curves.md says where to get one");
        }
        salt2 = DataFiles.find(folder, "SALT3.INFO") == null
                && Stream.of("SALT2.INFO", "salt2_template_0.dat")
                        .anyMatch(name -> DataFiles.find(folder, name) != null);
        ModelInfo info = new ModelInfo(file(salt2 ? "SALT2.INFO" : "SALT3.INFO"));
        reportedAmplitude = Math.pow(10, 0.4 * info.number("MAG_OFFSET", 0, 0));
        ColourLaw law = ColourLaw.of(info, () -> part("color_correction.dat"));
        errors = new ModelErrors(info, salt2, this::part);
        mean = new Surface(part("template_0.dat"));
        stretch = new Surface(part("template_1.dat"));
        if (!mean.phases.equals(stretch.phases) || !mean.wavelengths.equals(stretch.wavelengths)) {
            throw new IllegalArgumentException(folder + ": the two templates are on different grids");
        }
        colourLaw = IntStream.range(0, mean.wavelengths.size())
                .mapToDouble(node -> law.at(mean.wavelengths.at(node)))
                .toArray();
        bluest = info.number("RESTLAMBDA_RANGE", 0, mean.wavelengths.first());
        reddest = info.number("RESTLAMBDA_RANGE", 1, mean.wavelengths.last());
        shifts = new TrainingShifts(info);
        unused = new ArrayList<>(info.unused());
        if (DataFiles.find(folder, "salt3_template_2.dat") != null) {
            unused.add("salt3_template_2.dat");
        }
    }

    public static boolean isIn(Path folder) {
        return Stream.of("SALT2.INFO", "SALT3.INFO").anyMatch(name -> DataFiles.find(folder, name) != null);
    }

    /** The band as this model's training took it to be for that survey. */
    public Bandpass asTrained(Bandpass band, String survey) {
        return shifts.appliedTo(band, survey);
    }

    public void warnOfUnused(Consumer<String> warnings) {
        if (!unused.isEmpty()) {
            warnings.accept(folder + ": these could change a fit, and are not applied: " + ColumnNames.list(unused));
        }
    }

    public void checkShifts(Bandpass band, String survey, Consumer<String> warnings) {
        Set<String> others = shifts.passedOver(band, survey);
        if (!others.isEmpty()) {
            warnings.accept("%s shifts the band %s for the surveys %s. Objects of %s are fitted with no shift"
                    .formatted(
                            folder,
                            UserText.quote(band.name),
                            ColumnNames.list(others),
                            survey.isEmpty() ? "no stated survey" : UserText.quote(survey)));
        }
    }

    private Path part(String name) {
        return file((salt2 ? "salt2_" : "salt3_") + name);
    }

    private Path file(String name) {
        Path file = DataFiles.find(folder, name);
        if (file == null) {
            throw new IllegalArgumentException(folder + ": is not a " + (salt2 ? "SALT2" : "SALT3")
                    + " model folder, since it has no " + name + ". docs/light-curves.md says where to get one");
        }
        return file;
    }
}

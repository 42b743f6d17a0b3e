package io.beamsstream.model.external;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Sha256;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.matrix.SymmetricMatrix;
import io.beamsstream.model.Factor;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.settings.InputFiles;
import io.beamsstream.model.settings.Section;
import io.beamsstream.model.settings.Setting;
import io.beamsstream.model.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The probes that an analysis combines with its supernovae. */
@Internal
public final class OtherProbes {
    static final String GROUP = "Other probes";

    private static final String MEAN = "_mean";
    private static final String NO_COSMOLOGY = "--bao and --cmb need a cosmology, and the spline has none";

    public static final Setting<Optional<BaoMeasurements>> BAO = Setting.<Optional<BaoMeasurements>>file(
                    Section.PROBES, "bao", "FILE_mean.txt", Optional.empty(), OtherProbes::readBao)
            .describedAs(
                    "Add BAO distances: desi, none, or a file in Cobaya's layout, with its covariance in FILE_cov.txt.")
            .writtenAs(bao -> bao.map(it -> Sha256.of(it.numbers())).orElse("none"))
            .applyingIf(settings -> !CosmologyParameters.isSpline(settings), NO_COSMOLOGY);
    public static final Setting<Boolean> CMB = Setting.flag(Section.PROBES, "cmb")
            .describedAs("Add the compressed CMB prior of DESI DR2.")
            .applyingIf(settings -> !CosmologyParameters.isSpline(settings), NO_COSMOLOGY);
    public static final List<Setting<?>> SETTINGS = List.of(BAO, CMB);

    private OtherProbes() {}

    public static boolean any(Settings settings) {
        return settings.get(BAO).isPresent() || settings.get(CMB);
    }

    public static List<Factor> factors(Settings settings) {
        CosmologyParameters cosmology = new CosmologyParameters(settings);
        List<Factor> factors = new ArrayList<>();
        settings.get(BAO).ifPresent(bao -> factors.add(new BaoFactor(bao, cosmology, settings.get(CMB))));
        if (settings.get(CMB)) {
            factors.add(new CmbFactor(cosmology));
        }
        return factors;
    }

    private static Optional<BaoMeasurements> readBao(List<String> words, InputFiles files)
            throws IOException, TableException {
        if (words.get(0).equals("none")) {
            return Optional.empty();
        }
        Path means = files.baoLocator().of(Path.of(words.get(0)));
        List<BaoMeasurements.Distance> distances = files.read(means, BaoMeasurements::readMeans);
        String name = String.valueOf(means.getFileName());
        int at = name.lastIndexOf(MEAN);
        if (at < 0) {
            throw new IllegalArgumentException(means
                    + ": --bao takes a file named FILE_mean.txt, so that its covariance can be found in FILE_cov.txt");
        }
        Path covariance = means.resolveSibling(name.substring(0, at) + "_cov" + name.substring(at + MEAN.length()));
        return Optional.of(files.read(
                covariance,
                (input, unused) -> BaoMeasurements.of(distances, SymmetricMatrix.read(input, distances.size()))));
    }
}

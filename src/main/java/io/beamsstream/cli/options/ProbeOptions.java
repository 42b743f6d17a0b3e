package io.beamsstream.cli.options;

import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.matrix.SymmetricMatrix;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.cli.data.DataCache;
import io.beamsstream.cli.data.DataSet;
import io.beamsstream.model.external.BaoMeasurements;
import io.beamsstream.model.external.OtherProbes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that add other probes to one analysis. What they leave open is as in the analysis that it starts from. */
@OptionGroup(Heading.PROBES)
final class ProbeOptions {
    private static final String MEAN = "_mean";

    @Option(
            names = "--bao",
            paramLabel = "FILE_mean.txt",
            description =
                    "Add BAO distances: desi, none, or a file in Cobaya's layout, with its covariance in FILE_cov.txt.")
    @Nullable
    Path bao;

    @Option(
            names = "--cmb",
            arity = "0..1",
            fallbackValue = "true",
            paramLabel = ModelOptions.SWITCH,
            description = "Add the compressed CMB prior of DESI DR2.")
    @Nullable
    Boolean cmb;

    OtherProbes read(ProbeOptions inherited, Consumer<String> warnings) throws IOException, TableException {
        Path means = bao != null ? bao : inherited.bao;
        return new OtherProbes(
                means == null || means.toString().equals("none")
                        ? null
                        : readBao(DataCache.resolve(means, DataSet.Kind.BAO), warnings),
                cmb != null ? cmb : Boolean.TRUE.equals(inherited.cmb));
    }

    private static BaoMeasurements readBao(Path means, Consumer<String> warnings) throws IOException, TableException {
        List<BaoMeasurements.Distance> distances = UserFiles.read(means, warnings, BaoMeasurements::readMeans);
        String name = String.valueOf(means.getFileName());
        int at = name.lastIndexOf(MEAN);
        if (at < 0) {
            throw new IllegalArgumentException(means
                    + ": --bao takes a file named FILE_mean.txt, so that its covariance can be found in FILE_cov.txt");
        }
        Path covariance = means.resolveSibling(name.substring(0, at) + "_cov" + name.substring(at + MEAN.length()));
        return UserFiles.read(
                covariance,
                warnings,
                (input, unused) -> BaoMeasurements.of(distances, SymmetricMatrix.read(input, distances.size())));
    }
}

package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.matrix.SymmetricMatrix;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.model.LikelihoodForm;
import io.beamsstream.model.covariance.PublishedCovariance;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of {@code fit} that give a published covariance. */
@Internal
@OptionGroup(Heading.SYSTEMATICS)
public final class CovarianceOptions {
    @Option(
            names = "--covariance",
            paramLabel = "FILE",
            description =
                    "The whole covariance of the table's distances, as text or DES's .npz. Needs --contaminant none.")
    @Nullable
    Path whole;

    @Option(
            names = "--systematic-covariance",
            paramLabel = "FILE",
            description = "The same for a matrix of systematics alone, which is added to muErr squared.")
    @Nullable
    Path systematic;

    public List<Path> files() {
        return Stream.of(whole, systematic).filter(Objects::nonNull).toList();
    }

    public boolean needsErrors() {
        return whole == null;
    }

    /** Either matrix makes the errors total. */
    public void applyTo(AnalysisOptions options) {
        if (files().size() > 1) {
            throw new IllegalArgumentException(
                    "--covariance is the whole covariance, so it cannot go with --systematic-covariance");
        }
        if (!files().isEmpty()) {
            if (options.main.likelihood != LikelihoodForm.DISTANCE) {
                throw misplaced();
            }
            options.main.totalErrors = true;
        }
    }

    public void requireSuitable(List<AnalysisSpec> analyses) {
        for (AnalysisSpec spec : files().isEmpty() ? List.<AnalysisSpec>of() : analyses) {
            if (spec.model().likelihood() != LikelihoodForm.DISTANCE
                    || !spec.model().totalErrors()) {
                throw misplaced();
            }
            if (spec.model().isMixture()) {
                throw new IllegalArgumentException(
                        "a covariance has no meaning for a mixture of Ia and contaminants. Add"
                                + " --contaminant none, or give the systematics as shifts");
            }
        }
    }

    /** Null if neither option was given. */
    public @Nullable PublishedCovariance read(int rows) throws IOException, TableException {
        if (files().isEmpty()) {
            return null;
        }
        Path file = files().get(0);
        return new PublishedCovariance(
                file.toString(),
                UserFiles.read(file, warning -> {}, (input, unused) -> SymmetricMatrix.read(input, rows)),
                whole != null);
    }

    private static IllegalArgumentException misplaced() {
        return new IllegalArgumentException(
                "a covariance is of distances with total errors, so it does not apply to the"
                        + " population likelihood, or with --total-errors false. Give the systematics as shifts");
    }
}

package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSettings;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.matrix.SymmetricMatrix;
import io.beamsstream.cli.OptionGroup;
import io.beamsstream.cli.OptionGroup.Heading;
import io.beamsstream.model.biascor.Biascor;
import io.beamsstream.model.covariance.PublishedCovariance;
import io.beamsstream.model.distance.DistanceForm;
import io.beamsstream.model.settings.Settings;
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
    private static final String COVARIANCE = "a covariance";

    @Option(
            names = "--covariance",
            paramLabel = "FILE",
            description =
                    "The whole covariance of the table's distances, or its inverse, as text or SNANA's .npz. Needs --contaminant none.")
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
    public void applyTo(AnalysisOptions options) throws IOException, TableException {
        if (files().size() > 1) {
            throw new IllegalArgumentException(
                    "--covariance is the whole covariance, so it cannot go with --systematic-covariance");
        }
        if (!files().isEmpty()) {
            options.main().get(AnalysisSettings.LIKELIHOOD).refuse(COVARIANCE);
            options.set(DistanceForm.TOTAL_ERRORS, true);
        }
    }

    public void requireSuitable(List<AnalysisSpec> analyses) {
        for (AnalysisSpec spec : files().isEmpty() ? List.<AnalysisSpec>of() : analyses) {
            spec.likelihood().refuse(COVARIANCE);
            if (!spec.get(DistanceForm.TOTAL_ERRORS)) {
                throw new IllegalArgumentException(
                        "a covariance is of distances with total errors, so it does not apply with --total-errors false");
            }
            if (!spec.settings().agreesWith(Settings.DEFAULTS, Biascor.SETTING)) {
                throw new IllegalArgumentException(
                        "--biascor does not apply with a covariance, whose distances are already corrected");
            }
            if (spec.isMixture()) {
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
        return PublishedCovariance.of(
                file.toString(),
                UserFiles.inputs(warning -> {})
                        .read(
                                file,
                                (input, unused) ->
                                        SymmetricMatrix.read(input, rows).ofDistances()),
                whole != null);
    }
}

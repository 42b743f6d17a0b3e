package io.beamsstream.analysis.report;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.posterior.PosteriorSamples;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.model.parameter.CosmologyParameters;
import io.beamsstream.model.parameter.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** A spline's distances and their covariance, in the layout of Union3, with the {@code .dataset} file by which Cobaya finds them. */
@Internal
public final class ExportedDistances {
    public static final String TABLE = ".txt";
    public static final String COVARIANCE = "_cov.txt";
    public static final String DATASET = ".dataset";

    private static final String HEADER =
            "#name zcmb zhel dz mb dmb x1 dx1 color dcolor 3rdvar d3rdvar cov_m_s cov_m_c cov_s_c set ra dec biascor\n";
    private static final int UNUSED_COLUMNS = 13;

    /** A distance with more than this share of its prior's error says more of the prior than of the objects. */
    private static final double UNMEASURED = 0.5;

    private ExportedDistances() {}

    /** Each file's text, by what follows the root in its name. */
    public static Map<String, String> files(String root, AnalysisSpec spec, PosteriorSamples<?> samples) {
        if (!CosmologyParameters.isSpline(spec.settings())) {
            throw new IllegalArgumentException("distances are exported only from an analysis with --cosmology spline");
        }
        List<Parameter> offsets = new CosmologyParameters(spec.settings()).parameters();
        StringBuilder table = new StringBuilder(HEADER);
        IntStream.Builder measured = IntStream.builder();
        for (int knot = 0; knot < offsets.size(); knot++) {
            int coordinate = samples.prior().coordinateOf(offsets.get(knot).name());
            if (coordinate >= 0 && samples.marginal(coordinate).sd < UNMEASURED * CosmologyParameters.SPLINE_PRIOR_SD) {
                double z = spec.get(CosmologyParameters.SPLINE_REDSHIFTS).get(knot);
                double mu = Cosmology.FIDUCIAL.distances().modulus(z, z) + samples.marginal(coordinate).mean;
                String name = spec.blinding().isOn() ? "blinded" : "bin";
                table.append(String.format(Locale.ROOT, "%s%02d %s %s 0.0 %.6f 0.0", name, knot, z, z, mu))
                        .append(" 0".repeat(UNUSED_COLUMNS))
                        .append('\n');
                measured.add(coordinate);
            }
        }
        double[][] covariance = samples.covariance(measured.build().toArray());
        if (covariance.length == 0) {
            throw new IllegalArgumentException(
                    "the objects fix none of the spline's distances, so there is nothing to export");
        }
        StringBuilder matrix = new StringBuilder(covariance.length + "\n");
        Arrays.stream(covariance)
                .flatMapToDouble(Arrays::stream)
                .forEach(entry -> matrix.append(entry).append('\n'));
        return Map.of(TABLE, table.toString(), COVARIANCE, matrix.toString(), DATASET, dataset(root, spec));
    }

    private static String dataset(String root, AnalysisSpec spec) {
        return (spec.blinding().isOn() ? "# These distances are blinded.\n" : "")
                + """
                name = %1$s
                data_file = %1$s%2$s
                has_mag_covmat = T
                mag_covmat_file = %1$s%3$s
                twoscriptmfit = F
                intrinsicdisp = 0
                # The covariance already holds peculiar velocities. This is not quite zero, because Cobaya divides by it.
                pecz = 1e-8
                """.formatted(root, TABLE, COVARIANCE);
    }
}

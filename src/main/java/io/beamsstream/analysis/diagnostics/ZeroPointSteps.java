package io.beamsstream.analysis.diagnostics;

import io.beamsstream.analysis.sample.Sample;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.table.ColumnNames;
import io.beamsstream.cosmology.Cosmology;
import io.beamsstream.cosmology.DistanceCurve;
import io.beamsstream.model.FittedObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.hipparchus.stat.descriptive.rank.Median;

/**
 * Looks for subsurveys whose distances are a step apart, as they are when one's x0 is sncosmo's and another's is SNANA's. The
 * fit's own residuals would hide it, because the cosmology bends to take it up.
 */
final class ZeroPointSteps {
    /** In mag: two thirds of the step between the conventions, and more than selection or cosmology gives the nearer objects. */
    private static final double STEP = 0.18;

    /** Of one object, in mag, with what a median loses. */
    private static final double SCATTER = 0.2;

    private static final double SIGMAS = 4;
    private static final int FEWEST = 10;

    /** Of each subsurvey, the share that is nearest. */
    private static final double NEAREST = 0.25;

    /** It bounds the work in a large sample. */
    private static final int MOST_KEPT = 2000;

    private static final DistanceCurve FIDUCIAL = Cosmology.FIDUCIAL.distances();

    private record Residual(double z, double value) {}

    private record Level(String subsurvey, double median, int count) {}

    private ZeroPointSteps() {}

    static <T extends FittedObject> List<String> warnings(Sample<T> sample, Catalog catalog, int[] slots) {
        Map<String, List<Residual>> residuals = new TreeMap<>();
        for (int slot : sample.hasFits() ? slots : new int[0]) {
            Detection detection = catalog.at(slot);
            Measurement it = Objects.requireNonNull(detection.measurement());
            String survey = detection.object().survey();
            List<Residual> own = residuals.computeIfAbsent(it.subsurveyIn(survey), unused -> new ArrayList<>());
            if (own.size() < MOST_KEPT
                    && Objects.requireNonNull(sample.at(slot)).pIa() > 0.5) {
                own.add(new Residual(it.z(), sample.rules.modulus(survey, it) - FIDUCIAL.modulus(it.z(), it.z())));
            }
        }
        List<Level> levels = residuals.entrySet().stream()
                .filter(each -> each.getValue().size() >= FEWEST)
                .map(each -> levelOf(each.getKey(), each.getValue()))
                .toList();
        Optional<Level> largest = levels.stream().max(Comparator.comparingInt(Level::count));
        List<String> apart = levels.stream()
                .filter(level -> Math.abs(level.median - largest.orElseThrow().median)
                        > Math.max(
                                STEP,
                                SIGMAS * SCATTER * Math.sqrt(1.0 / level.count + 1.0 / largest.orElseThrow().count)))
                .map(Level::subsurvey)
                .toList();
        return apart.isEmpty()
                ? List.of()
                : List.of("the distances of the subsurveys " + ColumnNames.list(apart) + " are a step of over " + STEP
                        + " mag from those of " + UserText.quote(largest.orElseThrow().subsurvey)
                        + ", which biases the cosmology. SNANA's x0 and sncosmo's are 0.27 mag apart: say which each has"
                        + " with --x0-convention");
    }

    private static Level levelOf(String subsurvey, List<Residual> residuals) {
        double[] nearest = residuals.stream()
                .sorted(Comparator.comparingDouble(Residual::z))
                .limit(Math.max(10L * FEWEST, (long) (NEAREST * residuals.size())))
                .mapToDouble(Residual::value)
                .toArray();
        return new Level(subsurvey, new Median().evaluate(nearest), nearest.length);
    }
}

package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.sample.SampleRules;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.UserText;
import io.beamsstream.model.Exclusion;
import io.beamsstream.model.population.PopulationForm;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.hipparchus.stat.descriptive.rank.Percentile;

/** The depths that {@code fit} takes from a table when it is given none. */
@Internal
public final class SubsurveyDepths {

    /** A survey that is limited by magnitude has found about this share of its objects by the time that it misses half. */
    private static final double PERCENTILE = 90;

    private SubsurveyDepths() {}

    /** Of the objects that pass an analysis's other cuts, and have a fit. To two decimals, so that the options repeat it. */
    public static Map<String, Double> of(Catalog catalog, SampleRules<?> rules) {
        Map<String, DoubleStream.Builder> magnitudes = new TreeMap<>();
        for (int slot = 0; slot < catalog.size(); slot++) {
            Detection detection = catalog.at(slot);
            Measurement measurement = detection.measurement();
            Exclusion exclusion = measurement == null ? null : rules.failedCut(detection.object(), measurement);
            if (exclusion != null && !exclusion.name().isEmpty() && measurement != null && measurement.salt() != null) {
                magnitudes
                        .computeIfAbsent(exclusion.name(), unused -> DoubleStream.builder())
                        .add(measurement.salt().mB());
            }
        }
        Map<String, Double> depths = new TreeMap<>();
        magnitudes.forEach((name, all) -> {
            double depth = new Percentile()
                    .withEstimationType(Percentile.EstimationType.R_7)
                    .evaluate(all.build().toArray(), PERCENTILE);
            depths.put(
                    name,
                    Math.rint(100 * Math.max(PopulationForm.BRIGHTEST, Math.min(PopulationForm.FAINTEST, depth)))
                            / 100);
        });
        return depths;
    }

    /** As a shell reads them. */
    public static String asOptions(Map<String, Double> depths) {
        return PopulationForm.inWords(depths).entrySet().stream()
                .map(each -> each.getKey() + "=" + each.getValue())
                .map(UserText::printable)
                .map(word -> word.matches("\\w[\\w.+=-]*") ? " " + word : "='" + word.replace("'", "'\\''") + "'")
                .map(word -> "--subsurvey" + word)
                .collect(Collectors.joining(" "));
    }
}

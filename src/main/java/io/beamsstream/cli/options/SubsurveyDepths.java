package io.beamsstream.cli.options;

import io.beamsstream.Internal;
import io.beamsstream.analysis.selection.Selection;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.UserText;
import io.beamsstream.catalog.codec.SubsurveyNames;
import io.beamsstream.model.Exclusion;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.hipparchus.stat.descriptive.rank.Percentile;

/** The words of {@code --subsurvey}, and the depths that {@code fit} takes from a table when it is given none. */
@Internal
public final class SubsurveyDepths {
    private static final String COMPLETE = "complete";

    /** Every supernova that has been seen lies between these in mB. */
    private static final double BRIGHTEST = 8;

    private static final double FAINTEST = 35;

    /** A survey that is limited by magnitude has found about this share of its objects by the time that it misses half. */
    private static final double PERCENTILE = 90;

    /** Each has up to six parameters, and a refresh costs about the square of their number. */
    private static final int MAX_SUBSURVEYS = 32;

    private SubsurveyDepths() {}

    static void parse(List<String> declarations, Map<String, Double> into) {
        for (String declaration : declarations) {
            int equals = declaration.lastIndexOf('=');
            String name = SubsurveyNames.of(declaration.substring(0, Math.max(0, equals)));
            String text = declaration.substring(equals + 1).strip();
            boolean complete = text.equalsIgnoreCase(COMPLETE);
            double depth = complete ? Double.POSITIVE_INFINITY : SubsurveyNames.asNumber(text);
            if (name.isEmpty() || !(complete || (depth >= BRIGHTEST && depth <= FAINTEST))) {
                throw new IllegalArgumentException("--subsurvey " + UserText.quote(declaration)
                        + ": write NAME=DEPTH, with the mB from 8 to 35 at which half are found, or NAME=complete");
            }
            into.put(name, depth);
        }
        if (into.size() > MAX_SUBSURVEYS) {
            throw new IllegalArgumentException(
                    "there are %d subsurveys, and the limit is %d. Join some, or name those to use with --subsurvey"
                            .formatted(into.size(), MAX_SUBSURVEYS));
        }
    }

    /** Of the objects that pass an analysis's other cuts, and have a fit. To two decimals, so that the options repeat it. */
    public static Map<String, Double> of(Catalog catalog, Selection<?> selection) {
        Map<String, DoubleStream.Builder> magnitudes = new TreeMap<>();
        for (int slot = 0; slot < catalog.size(); slot++) {
            Detection detection = catalog.at(slot);
            Measurement measurement = detection.measurement();
            Exclusion exclusion = measurement == null
                    ? null
                    : selection.failedCut(detection.object().survey(), measurement);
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
            depths.put(name, Math.rint(100 * Math.max(BRIGHTEST, Math.min(FAINTEST, depth))) / 100);
        });
        return depths;
    }

    static List<String> asWords(Map<String, Double> depths) {
        return depths.entrySet().stream()
                .map(each -> each.getKey() + "=" + (each.getValue().isInfinite() ? COMPLETE : each.getValue()))
                .toList();
    }

    /** As a shell reads them. */
    public static String asOptions(Map<String, Double> depths) {
        return asWords(depths).stream()
                .map(UserText::printable)
                .map(word -> word.matches("\\w[\\w.+=-]*") ? " " + word : "='" + word.replace("'", "'\\''") + "'")
                .map(word -> "--subsurvey" + word)
                .collect(Collectors.joining(" "));
    }
}

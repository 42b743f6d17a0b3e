package io.beamsstream.cli.output;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.Table;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What became of a table's rows. Each row is used, cut, replaced, a retraction or skipped.
 *
 * @param replaced rows overruled by another for the same object
 * @param repaired objects whose SALT covariance was used, and was indefinite
 */
@Internal
public record RowCounts(
        int read, int used, Map<String, Integer> cut, int replaced, int retracted, int skipped, int repaired) {
    /** The catalogue must hold the table's rows and nothing else */
    public static RowCounts of(Table table, Catalog catalog, Function<Measurement, @Nullable String> cuts) {
        Map<String, Integer> cut = new TreeMap<>();
        int used = 0;
        int retracted = 0;
        int repaired = 0;
        for (int slot = 0; slot < catalog.size(); slot++) {
            Measurement measurement = catalog.at(slot).measurement();
            String reason = measurement == null ? null : cuts.apply(measurement);
            if (measurement == null) {
                retracted++;
            } else if (reason != null) {
                cut.merge(reason, 1, Integer::sum);
            } else {
                used++;
                repaired += Double.isNaN(measurement.mu())
                                && measurement.salt() != null
                                && measurement.salt().needsRepair()
                        ? 1
                        : 0;
            }
        }
        int usable = table.detections().size();
        return new RowCounts(
                usable + table.skipped(), used, cut, usable - catalog.size(), retracted, table.skipped(), repaired);
    }

    public ObjectNode toJson() {
        ObjectNode json =
                JsonNodeFactory.instance.objectNode().put("read", read).put("used", used);
        cut.forEach(json.putObject("cut")::put);
        return json.put("replaced", replaced)
                .put("retracted", retracted)
                .put("skipped", skipped)
                .put("repaired", repaired);
    }

    @Override
    public String toString() {
        int cutRows = cut.values().stream().mapToInt(Integer::intValue).sum();
        String reasons = cut.isEmpty()
                ? ""
                : " " + cut.toString().replace('{', '(').replace('}', ')').replaceAll("=(\\d+[,)])", ": $1");
        return "%d rows: %d used, %d cut%s, %d repaired, %d replaced, %d retracted, %d skipped"
                .formatted(read, used, cutRows, reasons, repaired, replaced, retracted, skipped);
    }
}

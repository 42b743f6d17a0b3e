package io.beamsstream.cli.output;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.sample.SampleRules;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.Table;
import io.beamsstream.model.Exclusion;
import java.util.Map;
import java.util.TreeMap;

/**
 * What became of a table's rows. Each row is used, cut, replaced, a retraction or skipped.
 *
 * @param replaced rows overruled by another for the same object
 * @param repaired objects whose SALT covariance was used, and was indefinite
 */
@Internal
public record RowCounts(
        int read, int used, Map<String, Integer> cut, int replaced, int retracted, int skipped, int repaired) {
    /** How many of a table's rows were usable, and how many skipped. It lets the rows themselves go. */
    public record Read(int usable, int skipped) {
        public Read(Table table) {
            this(table.detections().size(), table.skipped());
        }
    }

    /** The catalogue must hold the table's rows and nothing else. */
    public static RowCounts of(Read table, Catalog catalog, SampleRules<?> rules) {
        Map<String, Integer> cut = new TreeMap<>();
        int used = 0;
        int retracted = 0;
        int repaired = 0;
        for (int slot = 0; slot < catalog.size(); slot++) {
            Detection detection = catalog.at(slot);
            Measurement measurement = detection.measurement();
            Exclusion reason = measurement == null ? null : rules.failedCut(detection.object(), measurement);
            if (measurement == null) {
                retracted++;
            } else if (reason != null) {
                cut.merge(reason.reason(), 1, Integer::sum);
            } else {
                used++;
                repaired += rules.readsFit(measurement)
                                && measurement.salt() != null
                                && measurement.salt().needsRepair()
                        ? 1
                        : 0;
            }
        }
        int usable = table.usable();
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

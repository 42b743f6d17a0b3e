package io.beamsstream.catalog;

import io.beamsstream.Internal;
import io.beamsstream.catalog.table.TableReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A table of detections, read from CSV, FITRES, ECSV or JSON Lines.
 *
 * @param detections one for each usable row, in file order
 * @param skipped the number of unusable rows
 */
public record Table(List<Detection> detections, int skipped) {

    /** Reads a table in any format, which messages will call by this name. */
    public static Table read(String name, InputStream input, TableOptions options, Consumer<String> warnings)
            throws IOException, TableException {
        return of(TableReader.readAlone(name, input, options, warnings));
    }

    @Internal
    public static Table of(TableReader.Result read) {
        return new Table(read.detections(), read.skipped().cardinality());
    }

    /** By date, except that an object's rows keep their order, so that the same one wins as in the file. */
    public List<Detection> inTimeOrder() {
        double[] dates = new double[detections.size()];
        Map<ObjectId, Double> latest = new HashMap<>();
        for (int row = 0; row < dates.length; row++) {
            Measurement measurement = detections.get(row).measurement();
            double date = measurement == null || Double.isNaN(measurement.mjd())
                    ? Double.NEGATIVE_INFINITY
                    : measurement.mjd();
            dates[row] = latest.merge(detections.get(row).object(), date, Math::max);
        }
        return IntStream.range(0, dates.length)
                .boxed()
                .sorted(Comparator.comparingDouble(row -> dates[row]))
                .map(detections::get)
                .toList();
    }
}

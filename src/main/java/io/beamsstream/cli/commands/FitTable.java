package io.beamsstream.cli.commands;

import io.beamsstream.analysis.AnalysisDefinition;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import io.beamsstream.catalog.Measurement;
import io.beamsstream.catalog.ObjectId;
import io.beamsstream.catalog.Shifts;
import io.beamsstream.catalog.Table;
import io.beamsstream.catalog.TableException;
import io.beamsstream.catalog.field.Field;
import io.beamsstream.catalog.table.ColumnUse;
import io.beamsstream.catalog.table.TableReader;
import io.beamsstream.cli.options.CovarianceOptions;
import io.beamsstream.cli.output.RowCounts;
import io.beamsstream.model.covariance.PublishedCovariance;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The table that {@code fit} has read, as a catalogue, with any covariance of its rows. */
final class FitTable {
    final Catalog catalog;
    final RowCounts.Read rows;
    final List<ColumnUse> columns;

    private final @Nullable PublishedCovariance covariance;
    private final IntStream.Builder rowsOfSlots = IntStream.builder();

    FitTable(TableReader.Result table, Set<String> cutFields, CovarianceOptions options)
            throws IOException, TableException {
        catalog = new Catalog(cutFields);
        rows = new RowCounts.Read(Table.of(table));
        columns = table.columns();
        covariance = options.read(rows.usable() + rows.skipped());
        if (covariance == null) {
            table.detections().forEach(catalog::apply);
        } else {
            keepEveryRow(table, covariance);
        }
        if (catalog.systematics().size() > Shifts.MAX_SYSTEMATICS) {
            throw new TableException(Shifts.tooMany(
                    "the tables hold shifts for", catalog.systematics().size()));
        }
    }

    boolean readsInverse() {
        return covariance != null && covariance.matrix().isInverse();
    }

    List<AnalysisDefinition<?>> definitions(List<AnalysisSpec> analyses) {
        int[] rowOfSlot = rowsOfSlots.build().toArray();
        return analyses.stream()
                .map(spec -> spec.among(catalog.contents()))
                .<AnalysisDefinition<?>>map(spec -> covariance == null
                        ? AnalysisDefinition.of(spec)
                        : AnalysisDefinition.of(spec, covariance, catalog, rowOfSlot))
                .toList();
    }

    /** Each row has its own row of the matrix, so none replaces another. A repeated id gets its row's number after it. */
    private void keepEveryRow(TableReader.Result table, PublishedCovariance matrix) {
        int row = -1;
        for (Detection detection : table.detections()) {
            row = table.skipped().nextClearBit(row + 1);
            ObjectId object = detection.object();
            while (catalog.slotOf(object) >= 0) {
                object = new ObjectId(object.survey(), object.id() + "#" + (row + 1));
            }
            Measurement it = detection.measurement();
            boolean takesError = it != null && matrix.isWhole() && !Double.isNaN(it.mu());
            catalog.put(new Detection(
                    object,
                    Detection.NO_REVISION,
                    it != null && takesError ? it.with(Field.MU_ERR, matrix.errorOf(row)) : it));
            rowsOfSlots.add(row);
        }
    }
}

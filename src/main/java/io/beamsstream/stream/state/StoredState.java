package io.beamsstream.stream.state;

import io.beamsstream.Internal;
import io.beamsstream.analysis.AnalysisSpec;
import io.beamsstream.analysis.Checkpoint;
import io.beamsstream.analysis.Report;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Detection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** The state topic's content, built up record by record. */
@Internal
public final class StoredState implements StateFormat.Sink {
    public final Catalog catalog;
    public final KeyIndex keys = new KeyIndex();

    /** Object records, read or written, that a restart would have to parse. */
    public long changesSinceSnapshot;

    private final List<AnalysisSpec> analyses;
    private final Map<String, StateFormat.CheckpointHead> heads = new HashMap<>();
    private final Map<String, double[]> parts = new HashMap<>();
    private final Map<String, StateFormat.StoredReport> reports = new HashMap<>();
    private final Map<String, History> histories = new HashMap<>();

    /** Those whose head has not been read yet. */
    private final Map<String, StateFormat.HistoryPart> historyParts = new HashMap<>();

    private Progress progress = Progress.NONE;
    private boolean midTransaction;

    public StoredState(List<AnalysisSpec> analyses) {
        this.analyses = analyses;
        catalog = StateRestorer.emptyCatalog(analyses);
    }

    /** Parsing is most of a restart, so all cores share it. */
    public void apply(List<ConsumerRecord<byte[], byte[]>> records) {
        records.parallelStream().map(StateFormat::decode).toList().forEach(this::apply);
    }

    void apply(Consumer<StateFormat.Sink> effect) {
        midTransaction = true;
        effect.accept(this);
    }

    /** Whether the last record read was the last of its transaction. */
    public boolean isWhole() {
        return !midTransaction;
    }

    public Progress progress() {
        return progress;
    }

    /** Only the current ones: that of an analysis dropped long ago has not followed the catalogue since. */
    public Map<String, Checkpoint> checkpoints() {
        Map<String, Checkpoint> checkpoints = new HashMap<>();
        for (String posterior : progress.posteriors()) {
            Checkpoint checkpoint = assemble(posterior);
            if (checkpoint != null) {
                checkpoints.put(posterior, checkpoint);
            }
        }
        return checkpoints;
    }

    public Results committed() {
        List<Report> current = new ArrayList<>();
        for (String analysis : progress.analyses()) {
            StateFormat.StoredReport stored = reports.get(analysis);
            if (stored != null) {
                current.add(Report.stored(stored.estimate(), stored.contaminants(), analyses, assemble(analysis)));
            }
        }
        Map<String, History> keyed = new HashMap<>(histories);
        current.forEach(report ->
                keyed.computeIfPresent(report.analysis(), (name, history) -> history.under(report.estimate())));
        return new Results(progress, current, keyed);
    }

    @Override
    public void object(Detection detection, @Nullable String alias) {
        changesSinceSnapshot++;
        catalog.put(detection);
        keys.set(detection.object(), alias);
    }

    @Override
    public void checkpoint(String posterior, StateFormat.CheckpointHead head) {
        heads.put(posterior, head);
    }

    @Override
    public void particles(String part, double[] numbers) {
        parts.put(part, numbers);
    }

    @Override
    public void report(String analysis, StateFormat.StoredReport report) {
        reports.put(analysis, report);
    }

    @Override
    public void history(String analysis, History history) {
        histories.put(analysis, history);
    }

    /** A head that compaction has left without a part is followed by a later one. */
    @Override
    public void historyHead(String analysis, StateFormat.HistoryHead head) {
        List<History.Point> points = new ArrayList<>();
        for (int number = 0; number < head.parts(); number++) {
            StateFormat.HistoryPart part = historyParts.remove(analysis + "/" + number);
            if (part == null) {
                histories.remove(analysis);
                return;
            }
            points.addAll(part.points());
        }
        histories.put(analysis, new History(head.model(), points));
    }

    @Override
    public void historyPart(String part, StateFormat.HistoryPart points) {
        historyParts.put(part, points);
    }

    @Override
    public void progress(Progress latest) {
        progress = latest;
        midTransaction = false;
    }

    @Override
    public void delete(String kind, String name) {
        Map<String, ?> held = switch (kind) {
            case "checkpoint" -> heads;
            case "particles" -> parts;
            case "report" -> reports;
            case "history" -> histories;
            default -> historyParts;
        };
        held.remove(name);
    }

    private @Nullable Checkpoint assemble(String posterior) {
        StateFormat.CheckpointHead head = heads.get(posterior);
        if (head == null) {
            return null;
        }
        List<double[]> rows = new ArrayList<>();
        for (int part = 0; part < head.parts(); part++) {
            double[] numbers = parts.get(posterior + "/" + part);
            if (numbers == null) {
                return null;
            }
            for (int from = 0; from < numbers.length; from += head.width()) {
                rows.add(Arrays.copyOfRange(numbers, from, from + head.width()));
            }
        }
        return new Checkpoint(head.settings(), head.tally(), rows);
    }
}

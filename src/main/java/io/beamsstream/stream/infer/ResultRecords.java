package io.beamsstream.stream.infer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.analysis.Checkpoint;
import io.beamsstream.analysis.Inference;
import io.beamsstream.analysis.Report;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.state.History;
import io.beamsstream.stream.state.InputPosition;
import io.beamsstream.stream.state.Progress;
import io.beamsstream.stream.state.Results;
import io.beamsstream.stream.state.StateFormat;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Turns what inference has found into the next results, and those into the records of a transaction. */
final class ResultRecords {
    private final KafkaAccess kafka;
    private final StateFormat format;

    ResultRecords(KafkaAccess kafka, StateFormat format) {
        this.kafka = kafka;
        this.format = format;
    }

    /** Moves on to the next sequence number, unless every analysis is still being built. */
    static Results next(
            Results last,
            Inference inference,
            BatchIngester.Ingested ingested,
            String inputId,
            InputPosition position,
            String blinding) {
        long sequence = last.progress().sequence() + 1;
        List<Report> reports = inference.reports(sequence, Instant.now());
        Progress progress = new Progress(
                reports.isEmpty() ? sequence - 1 : sequence,
                inputId,
                position.offsets(),
                position.leaderEpochs(),
                reports.stream().map(Report::analysis).toList(),
                inference.posteriors(),
                sum(last.progress().messages(), ingested.messages()),
                sum(last.progress().deadLetters(), ingested.deadLetters()),
                blinding);
        // An analysis that is being built keeps its history, which its next estimate goes on with or starts again.
        Map<String, History> histories = new HashMap<>(last.histories());
        for (Report report : reports) {
            ObjectNode estimate = report.estimate();
            progress.messages().forEach(estimate.putObject("messages")::put);
            progress.deadLetters().forEach(estimate.putObject("deadLetters")::put);
            histories.put(
                    report.analysis(),
                    histories.getOrDefault(report.analysis(), History.NONE).with(estimate));
        }
        return new Results(progress, reports, histories, inference.failures());
    }

    /** What users read. */
    List<ProducerRecord<byte[], byte[]>> messages(Results results) {
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        for (Report report : results.reports()) {
            byte[] key = report.analysis().getBytes(UTF_8);
            records.add(new ProducerRecord<>(kafka.name(Topic.ESTIMATES), key, StateFormat.json(report.estimate())));
            records.add(
                    new ProducerRecord<>(kafka.name(Topic.CONTAMINANTS), key, StateFormat.json(report.contaminants())));
        }
        return records;
    }

    /** All of the state but its objects, and but the histories that were dropped or are as they were in the results already stored. */
    List<ProducerRecord<byte[], byte[]>> state(Results results, Map<String, Checkpoint> checkpoints, Results stored) {
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        checkpoints.forEach((posterior, checkpoint) -> records.addAll(format.checkpoint(posterior, checkpoint)));
        results.reports().forEach(report -> records.add(format.report(report)));
        results.histories().forEach((analysis, history) -> {
            if (results.progress().posteriors().contains(analysis)
                    && !history.equals(stored.histories().get(analysis))) {
                records.addAll(format.history(analysis, history));
            }
        });
        records.add(format.progress(results.progress()));
        return records;
    }

    /** Deletes these keys of the state, and with each report its messages. */
    List<ProducerRecord<byte[], byte[]>> tombstones(Collection<String> resultKeys) {
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        for (String key : resultKeys) {
            records.add(format.tombstone(key));
            String posterior = Objects.requireNonNull(StateFormat.posteriorOf(key));
            if (key.equals("report/" + posterior)) {
                for (Topic topic : List.of(Topic.ESTIMATES, Topic.CONTAMINANTS)) {
                    records.add(new ProducerRecord<>(kafka.name(topic), posterior.getBytes(UTF_8), null));
                }
            }
        }
        return records;
    }

    /** The same for the keys of posteriors that are no longer kept. Like every change of the state, it ends with the progress. */
    List<ProducerRecord<byte[], byte[]>> tombstonesOfDropped(Collection<String> resultKeys, Progress progress) {
        List<ProducerRecord<byte[], byte[]>> records = tombstones(resultKeys.stream()
                .filter(key -> !progress.posteriors().contains(StateFormat.posteriorOf(key)))
                .toList());
        if (!records.isEmpty()) {
            records.add(format.progress(progress));
        }
        return records;
    }

    private static Map<String, Long> sum(Map<String, Long> counts, Map<String, Long> more) {
        Map<String, Long> total = new TreeMap<>(counts);
        more.forEach((name, count) -> total.merge(name, count, Long::sum));
        return total;
    }
}

package io.beamsstream.stream.infer;

import io.beamsstream.Internal;
import io.beamsstream.model.Evaluator;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.ServiceThreads;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.monitor.InferenceMetrics;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;

/** Runs inference, one {@link Replica} after another. */
@Internal
public record InferRole(
        ServiceSettings settings,
        ClusterAdmin cluster,
        DetectionChannel channel,
        StatusBoard board,
        InferenceMetrics metrics)
        implements ServiceThreads.Work {
    private static final Logger LOG = Logger.getLogger(InferRole.class);

    /** One for the stream, and one for the work that the stream does not wait for. */
    record Evaluators(Evaluator live, Evaluator background) {}

    @Override
    public void run() throws InterruptedException {
        try (Evaluator evaluator = new Evaluator(settings.threads());
                // One core is left to the stream.
                Evaluator background = new Evaluator(Math.max(1, settings.threads() - 1))) {
            LOG.info(evaluator.description());
            String lastFailure = "";
            while (!board.isStopping()) {
                lastFailure = runReplica(new Evaluators(evaluator, background), lastFailure);
            }
        }
    }

    /** Returns what ended the run, so that a failure that repeats is logged once. */
    private String runReplica(Evaluators evaluators, String lastFailure) throws InterruptedException {
        String failure = "";
        try (Replica replica = new Replica(settings, cluster, channel, evaluators, metrics, board)) {
            replica.run();
        } catch (KafkaException e) {
            failure = settings.kafka().describe(e);
        }
        if (board.isStopping()) {
            return failure;
        }
        boolean wasWorking = board.role() != StatusBoard.Role.RESTORING;
        board.restore();
        if (wasWorking || !failure.equals(lastFailure)) {
            LOG.warnf(
                    "Starting again from the last commit: %s",
                    failure.isEmpty() ? "this replica is no longer the writer" : failure);
        }
        if (wasWorking) {
            metrics.service.recovering();
        }
        if (!failure.isEmpty()) {
            channel.stepDown();
            Thread.sleep(ServiceThreads.RETRY_PAUSE.toMillis());
        }
        return failure;
    }
}

package io.beamsstream.stream.followup;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.beamsstream.Internal;
import io.beamsstream.analysis.Report;
import io.beamsstream.analysis.followup.FollowUpRanking;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceThreads;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.stream.StreamHealth;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.Sender;
import io.beamsstream.stream.state.StateFormat;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Publishes the main analysis's lists while this replica is the writer. They are advice, and so are outside its transactions. */
@Internal
public final class FollowUpPublisher implements ServiceThreads.Work {
    private static final Logger LOG = Logger.getLogger(FollowUpPublisher.class);
    private static final Duration INTERVAL = Duration.ofSeconds(10);

    /** Of each list: more than a night's spectra. */
    private static final int LENGTH = 200;

    private final KafkaAccess kafka;
    private final ClusterAdmin cluster;
    private final StatusBoard board;
    private final StreamHealth health;
    private final FollowUpLists lists;
    private final String parameter;

    private @Nullable JsonNode sent;
    private boolean warned;

    /** @param parameter empty for the usual one */
    public FollowUpPublisher(
            KafkaAccess kafka,
            ClusterAdmin cluster,
            StatusBoard board,
            StreamHealth health,
            FollowUpLists lists,
            String parameter) {
        this.kafka = kafka;
        this.cluster = cluster;
        this.board = board;
        this.health = health;
        this.lists = lists;
        this.parameter = parameter;
    }

    @Override
    public void run() throws InterruptedException {
        while (ServiceThreads.pauseUnlessStopping(INTERVAL, board::isStopping)) {
            Report report = board.reports().stream().findFirst().orElse(null);
            // A backlog needs the processor, and would outdate the list at once.
            if (board.role() == StatusBoard.Role.WRITER
                    && report != null
                    && report.hasSamples()
                    && !report.parameters().isEmpty()
                    && report.estimate().path("n").asInt() > 0
                    && !(health.lag() > FollowUpRanking.LONGEST)) {
                try {
                    publish(report);
                } catch (KafkaException e) {
                    if (!warned && board.isBrokerReachable()) {
                        LOG.warnf(
                                "Cannot publish to %s. Nothing else is affected: %s",
                                kafka.name(Topic.FOLLOW_UP), kafka.describe(e));
                        warned = true;
                    }
                }
            }
        }
    }

    private void publish(Report report) {
        ObjectNode list = lists.of(
                report,
                report.estimate().path("parameters").has(parameter) ? parameter : FollowUpLists.usualParameter(report),
                Double.NEGATIVE_INFINITY,
                LENGTH);
        if (!list.equals(sent)) {
            if (sent == null) {
                cluster.createIfMissing(List.of(Topic.FOLLOW_UP), 1);
            }
            try (Sender sender = new Sender(kafka)) {
                sender.send(new ProducerRecord<>(
                        kafka.name(Topic.FOLLOW_UP), report.analysis().getBytes(UTF_8), StateFormat.json(list)));
                sender.flush();
            }
            sent = list;
        }
    }
}

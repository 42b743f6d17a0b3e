package io.beamsstream.stream.followup;

import io.beamsstream.Internal;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.ServiceThreads;
import io.beamsstream.stream.StatusBoard;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.TopicReader;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.kafka.common.KafkaException;
import org.jboss.logging.Logger;

/** Follows the waiting topic, once something has made it, so that every replica can list what every other waits for. */
@Internal
public final class WaitingReader implements ServiceThreads.Work {
    private static final Logger LOG = Logger.getLogger(WaitingReader.class);

    private final KafkaAccess kafka;
    private final ClusterAdmin cluster;
    private final StatusBoard board;
    private final WaitingObjects objects;

    public WaitingReader(KafkaAccess kafka, ClusterAdmin cluster, StatusBoard board, WaitingObjects objects) {
        this.kafka = kafka;
        this.cluster = cluster;
        this.board = board;
        this.objects = objects;
    }

    @Override
    public void run() throws InterruptedException {
        try {
            while (!board.isStopping()) {
                try {
                    if (board.isBrokerReachable() && cluster.hasAll(List.of(Topic.WAITING))) {
                        follow();
                    }
                } catch (KafkaException e) {
                    LOG.debugf("The objects that wait are not known just now: %s", kafka.describe(e));
                }
                ServiceThreads.pauseUnlessStopping(ServiceThreads.RETRY_PAUSE, board::isStopping);
            }
        } catch (UncheckedIOException e) {
            LOG.warnf("This replica cannot list the objects that wait. Nothing is lost: %s", e.getMessage());
        } finally {
            objects.clear();
        }
    }

    private void follow() {
        objects.clear();
        try (TopicReader reader = new TopicReader(kafka, cluster, Topic.WAITING)) {
            reader.readCommitted(objects::apply);
            objects.markComplete();
            while (!board.isStopping()) {
                reader.poll(objects::apply);
            }
        }
    }
}

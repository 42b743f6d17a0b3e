package io.beamsstream.stream.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Inflicts a fault, waits for the service to get past it where it should, and repairs it. */
record Faults(Deployment kafka, Brokers brokers, Replicas replicas) {
    /** The build runs the first few. Faults of a broker alternate with those of the writer, so that the two overlap. */
    enum Kind {
        KILL_LEADER(2),
        LOSE_COMMIT_REPLIES(5),
        CUT_WRITER_FROM_ONE_BROKER(3),
        FILL_DISK(2),
        CUT_WRITER_FROM_ALL_BROKERS(3),
        KILL_TRANSACTION_COORDINATOR(2),
        RESET_COMMIT_CONNECTIONS(8),
        SPLIT_LEADER_FROM_CLUSTER(1),
        FREEZE_WRITER(2),
        RESTART_BROKERS_IN_TURN(1),
        KILL_WRITER(1),
        SPLIT_GROUP_COORDINATOR_FROM_CLUSTER(1);

        /** How often a long run draws it. The faults that start no process are quicker, and so are more frequent. */
        final int weight;

        Kind(int weight) {
            this.weight = weight;
        }
    }

    void inflict(Kind kind) throws Exception {
        Replicas.Replica writer = replicas.writer;
        Replicas.Replica standby = replicas.standby;
        switch (kind) {
            case KILL_LEADER -> {
                Broker broker = whole().leaderOf(kafka.topic("state"));
                broker.kill();
                // The state must be restored, and the writer's job taken over, without that broker.
                Replicas.Replica fenced = Replicas.awaitCommitBy(writer, standby);
                double recoveries = fenced.service.metric("beams_recoveries_total");
                brokers.fence(kafka.topic("infer"));
                fenced.service.awaitMetric("beams_recoveries_total", recoveries + 1);
                Replicas.awaitCommitBy(writer, standby);
                broker.start();
            }
            case KILL_TRANSACTION_COORDINATOR -> {
                Broker broker = whole().coordinatorOf(kafka.topic("infer"));
                broker.kill();
                Replicas.awaitCommitBy(writer, standby);
                broker.start();
            }
            case FILL_DISK -> {
                Broker broker = whole().leaderOf(kafka.topic("state"));
                broker.fillDisk();
                Replicas.awaitCommitBy(writer, standby);
                broker.enlargeDisk();
                broker.start();
            }
            case RESTART_BROKERS_IN_TURN -> {
                for (Broker broker : brokers.all) {
                    brokers.awaitInSync();
                    broker.stop();
                    broker.start();
                }
            }
            case LOSE_COMMIT_REPLIES -> {
                double recoveries = writer.service.metric("beams_recoveries_total");
                loseReplies(writer, "drop");
                writer.service.awaitMetric("beams_recoveries_total", recoveries + 1);
                writer.host.heal();
            }
            case RESET_COMMIT_CONNECTIONS -> {
                loseReplies(writer, "tcp flags set rst");
                Thread.sleep(1500);
                writer.host.heal();
            }
            case CUT_WRITER_FROM_ONE_BROKER -> cutOff(List.of(brokerThatOnlyCommitsNeed().host));
            case CUT_WRITER_FROM_ALL_BROKERS -> cutOff(brokers.hosts());
            case SPLIT_LEADER_FROM_CLUSTER -> takeOverDuringSplit(whole().leaderOf(kafka.topic("state")).host);
            case SPLIT_GROUP_COORDINATOR_FROM_CLUSTER ->
                takeOverDuringSplit(whole().coordinatorOfGroup(kafka.topic("infer")).host);
            case KILL_WRITER -> {
                writer.service.close();
                writer.start();
            }
            case FREEZE_WRITER -> {
                writer.service.process.signal("STOP");
                Replicas.awaitCommitBy(standby);
                writer.service.process.signal("CONT");
            }
        }
    }

    private static void loseReplies(Replicas.Replica writer, String verdict) {
        writer.host.loseCommitReplies(Broker.PORT, verdict);
        await().atMost(BeamsProcess.PATIENCE)
                .pollInterval(Duration.ofMillis(400))
                .until(writer.host::hasLostReplies);
    }

    private void cutOff(List<Network.Host> from) throws IOException, InterruptedException {
        replicas.writer.host.cutOffFrom(from);
        Replicas.awaitCommitBy(replicas.standby);
        assertThat(replicas.writer.service.get("/q/health/live").statusCode()).isEqualTo(200);
        assertThat(replicas.writer.service.get("/api/estimate").statusCode()).isEqualTo(200);
        replicas.writer.host.heal();
    }

    /** The broker goes on answering clients from what it last knew, so the replica that takes over must not believe it. */
    private void takeOverDuringSplit(Network.Host deposed) throws Exception {
        deposed.cutOffFrom(
                brokers.hosts().stream().filter(host -> !host.equals(deposed)).toList());
        Replicas.Replica leaving = Replicas.awaitCommitBy(replicas.writer, replicas.standby);
        leaving.service.process.stop();
        Replicas.awaitCommitBy(leaving == replicas.writer ? replicas.standby : replicas.writer);
        deposed.heal();
        leaving.start();
    }

    /** The hard case: the writer keeps its place in the group, and yet cannot work. */
    private Broker brokerThatOnlyCommitsNeed() {
        Broker groupCoordinator = brokers.coordinatorOfGroup(kafka.topic("infer"));
        return Stream.of("state", "estimates", "contaminants", "dead-letters")
                .map(name -> brokers.leaderOf(kafka.topic(name)))
                .filter(broker -> broker != groupCoordinator)
                .findFirst()
                .orElse(groupCoordinator);
    }

    /** The cluster survives the loss of only one broker, so the last to fail must have caught up before the next does. */
    private Brokers whole() {
        brokers.awaitInSync();
        return brokers;
    }
}

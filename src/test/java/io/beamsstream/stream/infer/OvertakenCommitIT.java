package io.beamsstream.stream.infer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.kafka.Transactions;
import io.beamsstream.stream.kafka.WritersSeat;
import io.beamsstream.testing.BeamsProcess;
import io.beamsstream.testing.Deployment;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A rebalance that comes between taking the group's metadata and sending the offsets. */
class OvertakenCommitIT {
    private static final List<String> VALUES =
            IntStream.range(0, 20_000).mapToObj(Integer::toString).toList();

    private final Deployment deployment = new Deployment();
    private final KafkaAccess kafka =
            new KafkaAccess(deployment.servers, deployment.topic("").replace(".", ""), Map.of());
    private GroupMember member;
    private Transactions transactions;

    @BeforeEach
    void becomeTheWriter() throws Exception {
        deployment.createTopic("detections", 1, Map.of());
        deployment.createTopic("state", 1, Map.of());
        member = new GroupMember(kafka);
        transactions = new Transactions(kafka);
    }

    @AfterEach
    void close() {
        transactions.close();
        member.close();
        deployment.close();
    }

    @Test
    void aWriterThatStaysCommitsEachRecordOnce() throws Exception {
        commitOvertakenBy(member::rebalance);

        assertThat(committed()).isEqualTo(VALUES);
        await().atMost(BeamsProcess.PATIENCE)
                .untilAsserted(() -> assertThat(deployment
                                .admin
                                .listConsumerGroupOffsets(kafka.writerId())
                                .partitionsToOffsetAndMetadata()
                                .get())
                        .hasEntrySatisfying(
                                new TopicPartition(deployment.topic("detections"), 0),
                                position -> assertThat(position.offset()).isEqualTo(7)));
    }

    @Test
    void aWriterThatLostItsPlaceMeanwhileCommitsNothing() {
        assertThatThrownBy(() -> commitOvertakenBy(() -> {
                    member.onPartitionsLost(List.of());
                    member.rebalance();
                }))
                .isInstanceOf(CommitFailedException.class);

        assertThat(committed()).isEmpty();
    }

    @Test
    void aWriterThatWasFencedMeanwhileCommitsNothing() {
        assertThatThrownBy(() -> commitOvertakenBy(() -> {
                    member.rebalance();
                    new Transactions(kafka).close();
                }))
                .isInstanceOf(KafkaException.class);

        assertThat(committed()).isEmpty();
    }

    private void commitOvertakenBy(Runnable event) throws InterruptedException {
        WritersSeat seat = member.status.seat(member.status.term());
        AtomicBoolean happened = new AtomicBoolean();
        List<ProducerRecord<byte[], byte[]>> records = VALUES.stream()
                .map(value -> new ProducerRecord<byte[], byte[]>(deployment.topic("state"), value.getBytes(UTF_8)))
                .toList();
        transactions.commit(records, Map.of(0, 7L), new WritersSeat() {
            @Override
            public ConsumerGroupMetadata proof() throws InterruptedException {
                ConsumerGroupMetadata proof = seat.proof();
                if (!happened.getAndSet(true)) {
                    event.run();
                }
                return proof;
            }

            @Override
            public boolean outlasts(ConsumerGroupMetadata refused) throws InterruptedException {
                return seat.outlasts(refused);
            }
        });
    }

    /** The next writer's start waits for the last transaction to end. */
    private List<String> committed() {
        new Transactions(kafka).close();
        return deployment.read("state").stream()
                .map(record -> new String(record.value(), UTF_8))
                .toList();
    }
}

package io.beamsstream.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CommitLaneTest {
    @AutoClose
    private final CommitLane lane = new CommitLane();

    private final List<String> done = new CopyOnWriteArrayList<>();

    @Test
    void theCallerGoesOnWhileCommitsKeepTheirOrder() throws InterruptedException {
        CountDownLatch broker = new CountDownLatch(1);
        lane.start(() -> {
            broker.await();
            done.add("first");
        });
        done.add("next batch");
        broker.countDown();
        lane.start(() -> done.add("second"));
        lane.finish();

        assertThat(done).containsExactly("next batch", "first", "second");
    }

    @Test
    void nothingIsCommittedAfterAFailure() throws InterruptedException {
        KafkaException fenced = new KafkaException("fenced");
        lane.start(() -> {
            throw fenced;
        });

        assertThatThrownBy(() -> lane.start(() -> done.add("second"))).isSameAs(fenced);
        assertThatThrownBy(lane::finish).isSameAs(fenced);
        assertThat(done).isEmpty();
    }
}

package io.beamsstream.stream.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class CommitExecutorTest {
    @AutoClose
    private final CommitExecutor commits = new CommitExecutor();

    private final List<String> done = new CopyOnWriteArrayList<>();

    @Test
    void theCallerGoesOnWhileCommitsKeepTheirOrder() throws InterruptedException {
        CountDownLatch broker = new CountDownLatch(1);
        commits.start(() -> {
            broker.await();
            done.add("first");
        });
        done.add("next batch");
        broker.countDown();
        commits.start(() -> done.add("second"));
        commits.finish();

        assertThat(done).containsExactly("next batch", "first", "second");
    }

    @Test
    void nothingIsCommittedAfterAFailure() throws InterruptedException {
        KafkaException fenced = new KafkaException("fenced");
        commits.start(() -> {
            throw fenced;
        });

        assertThatThrownBy(() -> commits.start(() -> done.add("second"))).isSameAs(fenced);
        assertThatThrownBy(commits::finish).isSameAs(fenced);
        assertThat(done).isEmpty();
    }
}

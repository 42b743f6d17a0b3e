package io.beamsstream.stream.alerts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.streams.errors.StreamsException;
import org.junit.jupiter.api.Test;

class StreamsRunnerTest {
    @Test
    void aProducerInTheWrongStateIsRetriedAndOurOwnMistakeIsNot() {
        Throwable ofProducer = catchThrowable(() -> new MockProducer<byte[], byte[]>().commitTransaction());

        assertThat(ofProducer).isInstanceOf(IllegalStateException.class);
        assertThat(StreamsRunner.isWorthRetrying(new StreamsException(ofProducer)))
                .isTrue();
        assertThat(StreamsRunner.isWorthRetrying(new StreamsException(new IllegalStateException("format 3"))))
                .isFalse();
    }
}

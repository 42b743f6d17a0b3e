package io.beamsstream.stream.alerts;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.beamsstream.stream.EmbeddedBroker;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FailFastProducerIT {
    @Test
    void aCommitThatTimesOutIsFatalAndCannotBeTriedAgain(@TempDir Path folder) throws Exception {
        FailFastProducer producer;
        try (EmbeddedBroker broker = new EmbeddedBroker(0, folder)) {
            producer = new FailFastProducer(Map.of(
                    "bootstrap.servers", broker.bootstrapServers(), "transactional.id", "own", "max.block.ms", 20_000));
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>("output", new byte[1])).get();
        }

        assertThatThrownBy(producer::commitTransaction)
                .isExactlyInstanceOf(KafkaException.class)
                .hasCauseInstanceOf(TimeoutException.class);
        assertThatThrownBy(producer::commitTransaction).hasMessageContaining("closed");
    }
}

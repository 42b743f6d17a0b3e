package io.beamsstream.stream;

import io.beamsstream.Internal;
import java.time.Duration;
import java.util.Map;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DeleteRecordsOptions;
import org.apache.kafka.clients.admin.DeleteRecordsResult;
import org.apache.kafka.clients.admin.ForwardingAdmin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.metrics.KafkaMetric;

/**
 * An admin client that looks partition leaders up afresh. Kafka's own (4.1) caches them for ever, and once a cached leader has
 * left the cluster, every request for its partitions times out until that broker returns (KAFKA-20673). So the requests that go to
 * a leader, which are rare, each get a client of their own.
 */
@Internal
public class UncachedAdmin extends ForwardingAdmin {
    private final Map<String, Object> properties;

    public UncachedAdmin(Map<String, Object> properties) {
        super(properties);
        this.properties = properties;
    }

    @Override
    public ListOffsetsResult listOffsets(Map<TopicPartition, OffsetSpec> offsets, ListOffsetsOptions options) {
        return onNewClient(admin -> admin.listOffsets(offsets, options), ListOffsetsResult::all);
    }

    @Override
    public DeleteRecordsResult deleteRecords(
            Map<TopicPartition, RecordsToDelete> records, DeleteRecordsOptions options) {
        return onNewClient(admin -> admin.deleteRecords(records, options), DeleteRecordsResult::all);
    }

    /** Kafka Streams calls this, and the superclass would throw. No metrics are pushed to brokers. */
    @Override
    public void registerMetricForSubscription(KafkaMetric metric) {}

    @Override
    public void unregisterMetricFromSubscription(KafkaMetric metric) {}

    @SuppressWarnings("FutureReturnValueIgnored") // The caller sees any failure in the result.
    private <R> R onNewClient(Function<Admin, R> request, Function<R, KafkaFuture<?>> completion) {
        Admin admin = Admin.create(properties);
        R result = request.apply(admin);
        completion.apply(result).whenComplete((answer, failure) -> admin.close(Duration.ZERO));
        return result;
    }
}

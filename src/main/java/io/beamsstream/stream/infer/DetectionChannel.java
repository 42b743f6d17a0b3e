package io.beamsstream.stream.infer;

import io.beamsstream.Internal;
import io.beamsstream.stream.FetchInterceptor;
import io.beamsstream.stream.ServiceSettings;
import io.beamsstream.stream.SingleWriterAssignor;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.reactive.messaging.ClientCustomizer;
import io.smallrye.reactive.messaging.kafka.KafkaClientService;
import io.smallrye.reactive.messaging.kafka.KafkaConsumerRebalanceListener;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.jspecify.annotations.Nullable;

/**
 * The SmallRye batch consumer. It hands batches to the inference thread one at a time. While that thread is busy SmallRye
 * pauses fetching and goes on polling, so memory stays bounded and a long refresh does not cost the group membership.
 */
@Singleton
@Internal
public final class DetectionChannel {
    public static final String NAME = "detections";

    /** How long the group waits for a silent writer before a standby takes over. Brokers allow 6 s at the least. */
    private static final int SESSION_TIMEOUT_MILLIS = 10_000;

    private record Delivery(ConsumerRecords<byte[], byte[]> ticket, CompletableFuture<Void> taken) {}

    /**
     * A client asks only the broker that it is connected to for the group's coordinator. One that is cut off from its cluster names
     * itself for ever, and fails each heartbeat after 5 s. A connection that closes sooner makes the client ask another broker.
     */
    private static final int MAX_IDLE_MILLIS = 4000;

    /** Short, because polling waits meanwhile. */
    private static final Duration KEEP_CONNECTED_WAIT = Duration.ofMillis(100);

    private final FetchedBatches fetched = new FetchedBatches();
    private final GroupStatus group = new GroupStatus(fetched);
    private final BlockingDeque<Delivery> deliveries = new LinkedBlockingDeque<>();
    private final AtomicBoolean steppingDown = new AtomicBoolean();
    private final KafkaClientService clients;

    DetectionChannel(KafkaClientService clients) {
        this.clients = clients;
    }

    /** SmallRye delivers the next batch only when the result completes. */
    @Incoming(NAME)
    CompletionStage<Void> deliver(ConsumerRecords<byte[], byte[]> ticket) {
        Delivery delivery = new Delivery(ticket, new CompletableFuture<>());
        deliveries.add(delivery);
        return delivery.taken;
    }

    @Produces
    @Singleton
    @Identifier(NAME)
    KafkaConsumerRebalanceListener rebalanceListener() {
        return group;
    }

    @Produces
    @Singleton
    ClientCustomizer<Map<String, Object>> consumerConfiguration(ServiceSettings settings) {
        return (channel, channelConfiguration, generated) -> {
            Map<String, Object> properties = settings.kafka()
                    .consumerProperties(Map.of(
                            ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                            SESSION_TIMEOUT_MILLIS,
                            ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
                            1000,
                            ConsumerConfig.CONNECTIONS_MAX_IDLE_MS_CONFIG,
                            MAX_IDLE_MILLIS,
                            ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
                            8 << 20,
                            // A batch never spans two fetches, and each costs a transaction.
                            ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
                            4 << 20));
            for (String key : List.of(
                    ConsumerConfig.CLIENT_ID_CONFIG,
                    ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG,
                    ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG)) {
                properties.put(key, generated.getOrDefault(key, ""));
            }
            properties.put(ConsumerConfig.GROUP_ID_CONFIG, settings.kafka().writerId());
            properties.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, settings.batchSize());
            properties.put(ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG, SingleWriterAssignor.class.getName());
            properties.put(ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG, FetchInterceptor.class.getName());
            // SmallRye reads some of them back, and expects text.
            properties.replaceAll((key, value) -> value.toString());
            properties.put(FetchInterceptor.FETCHED_BATCHES, fetched);
            properties.put(SingleWriterAssignor.STEPPING_DOWN, steppingDown);
            return properties;
        };
    }

    GroupStatus group() {
        return group;
    }

    /** Whether batches are known to follow on from the last {@link #seek}. */
    boolean isInStep() {
        return fetched.isOpen();
    }

    /**
     * Offers the writer's job to any standby. The group cannot see a failure for itself: a replica that is cut off from only
     * some brokers may go on sending its heartbeats for ever.
     */
    void stepDown() {
        if (group.assignment() == GroupStatus.Assignment.WRITER) {
            steppingDown.set(true);
            clients.<byte[], byte[]>getConsumer(NAME)
                    .runOnPollingThread((Consumer<byte[], byte[]> consumer) -> {
                        consumer.enforceRebalance("the writer has failed");
                    })
                    .await()
                    .indefinitely();
        }
    }

    /**
     * To be called every second or so while the cluster has one broker. A consumer that is not fetching would let its connection
     * to that broker close as idle. With no other to turn to it would forget the cluster, see its topic vanish, and rebalance.
     */
    public void keepConnected() {
        if (group.assignment() != GroupStatus.Assignment.OUTSIDE) {
            clients.<byte[], byte[]>getConsumer(NAME)
                    .runOnPollingThread(DetectionChannel::askAnything)
                    .subscribe()
                    .with(answered -> {}, onlyTheAskingMatters -> {});
        }
    }

    void fallOutOfStep() {
        fetched.close();
    }

    /** @param offsets by partition; one that is not there starts from its beginning */
    void seek(Map<Integer, Long> offsets) {
        Map<Integer, Long> wanted = new HashMap<>(offsets);
        clients.<byte[], byte[]>getConsumer(NAME)
                .runOnPollingThread(
                        (Consumer<byte[], byte[]> consumer) -> seek(consumer, consumer.assignment(), wanted))
                .await()
                .indefinitely();
    }

    /** The next batch in step, or null if none came in time, or it has more messages than wanted. Batches out of step are dropped. */
    @Nullable
    ConsumerRecords<byte[], byte[]> next(Duration timeout, int mostMessages) throws InterruptedException {
        Delivery delivery = deliveries.poll(timeout.toMillis(), TimeUnit.MILLISECONDS);
        if (delivery == null) {
            return null;
        }
        if (fetched.sizeOfNext() > mostMessages) {
            deliveries.addFirst(delivery);
            return null;
        }
        ConsumerRecords<byte[], byte[]> batch = fetched.redeem(delivery.ticket);
        delivery.taken.complete(null);
        return batch;
    }

    private static void askAnything(Consumer<byte[], byte[]> consumer) {
        consumer.subscription()
                .forEach(topic -> consumer.endOffsets(List.of(new TopicPartition(topic, 0)), KEEP_CONNECTED_WAIT));
    }

    private void seek(
            Consumer<byte[], byte[]> consumer, Collection<TopicPartition> assigned, Map<Integer, Long> offsets) {
        for (TopicPartition partition : assigned) {
            Long offset = offsets.get(partition.partition());
            if (offset == null) {
                consumer.seekToBeginning(List.of(partition));
            } else {
                consumer.seek(partition, offset);
            }
        }
        fetched.open();
    }
}

package io.beamsstream.stream;

import io.beamsstream.Internal;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.TopicPartition;

/**
 * Gives every partition to one member of the group, which makes it the writer and the others standbys. The latest writer
 * keeps the job for as long as it stays in the group. A writer that has failed steps down, and goes to the back of the line.
 * Next in line is the oldest standby, whose state is already loaded.
 * Public only because Kafka creates it by name.
 */
public final class SingleWriterAssignor implements ConsumerPartitionAssignor, Configurable {
    /** The key of an {@link AtomicBoolean} that is set to step down, and is cleared once the group has heard of it. */
    @Internal
    public static final String STEPPING_DOWN = "beams.stepping.down";

    private static final int NEWCOMER = Integer.MIN_VALUE;

    /** The highest wins: a writer's latest generation, or minus the generation in which a standby became one. */
    private int claim = NEWCOMER;

    private AtomicBoolean steppingDown = new AtomicBoolean();

    @Override
    public void configure(Map<String, ?> configuration) {
        if (configuration.get(STEPPING_DOWN) instanceof AtomicBoolean shared) {
            steppingDown = shared;
        }
    }

    @Override
    public String name() {
        return "beams-single-writer";
    }

    @Override
    public ByteBuffer subscriptionUserData(Set<String> topics) {
        if (steppingDown.getAndSet(false)) {
            claim = NEWCOMER;
        }
        return ByteBuffer.allocate(Integer.BYTES).putInt(0, claim);
    }

    @Override
    public GroupAssignment assign(Cluster metadata, GroupSubscription group) {
        Map.Entry<String, Subscription> writer = Collections.max(
                group.groupSubscription().entrySet(),
                Comparator.comparingInt((Map.Entry<String, Subscription> member) -> claimOf(member.getValue()))
                        .thenComparing(Map.Entry::getKey));
        List<TopicPartition> partitions = writer.getValue().topics().stream()
                .flatMap(topic -> metadata.partitionsForTopic(topic).stream())
                .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                .toList();
        Map<String, Assignment> assignments = new HashMap<>();
        group.groupSubscription().keySet().forEach(member -> assignments.put(member, new Assignment(List.of())));
        assignments.put(writer.getKey(), new Assignment(partitions));
        return new GroupAssignment(assignments);
    }

    @Override
    public void onAssignment(Assignment assignment, ConsumerGroupMetadata metadata) {
        if (!assignment.partitions().isEmpty()) {
            claim = metadata.generationId();
        } else if (claim > 0 || claim == NEWCOMER) {
            claim = -metadata.generationId();
        }
    }

    private static int claimOf(Subscription subscription) {
        ByteBuffer data = subscription.userData();
        return data == null || data.remaining() < Integer.BYTES ? NEWCOMER : data.getInt(data.position());
    }
}

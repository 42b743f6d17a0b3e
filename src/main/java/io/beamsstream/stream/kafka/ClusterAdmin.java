package io.beamsstream.stream.kafka;

import io.beamsstream.Internal;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.Topic;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Questions to the cluster about its topics. Each one waits for its answer, or throws a {@link KafkaException}. */
@Internal
public final class ClusterAdmin implements AutoCloseable {
    /** A new topic takes a moment to reach every broker. */
    private static final int LOOKS_FOR_NEW_TOPIC = 50;

    private static final int PAUSE_MILLIS = 100;

    private final KafkaAccess access;
    private final Admin admin;

    public ClusterAdmin(KafkaAccess access) {
        this.access = access;
        admin = access.admin();
    }

    /** Returns the number of brokers that are up. */
    public int ping(Duration timeout) {
        return await(admin.describeCluster(new DescribeClusterOptions().timeoutMs((int) timeout.toMillis()))
                        .nodes())
                .size();
    }

    public boolean hasAll(Collection<Topic> topics) {
        return await(admin.listTopics().names())
                .containsAll(topics.stream().map(access::name).toList());
    }

    /** Topics that exist are left as they are. New ones get the cluster's default replication. */
    public void createIfMissing(Collection<Topic> topics, int inputPartitions) {
        Set<String> existing = await(admin.listTopics().names());
        List<NewTopic> missing = topics.stream()
                .filter(topic -> !existing.contains(access.name(topic)))
                .map(topic -> new NewTopic(
                                access.name(topic),
                                Optional.of(topic.isPartitioned() ? inputPartitions : 1),
                                Optional.empty())
                        .configs(topic.configuration()))
                .toList();
        for (KafkaFuture<Void> creation : admin.createTopics(missing).values().values()) {
            try {
                await(creation);
            } catch (TopicExistsException createdByAnotherReplica) {
                // Just as good.
            }
        }
        // A leader that is not yet serving refuses a producer's first batch, and once it has taken the second it
        // refuses it for ever.
        offsets(topics.stream().flatMap(topic -> partitions(topic).stream()).toList(), OffsetSpec.latest());
    }

    /** Under any other policy the broker would in time delete the catalogue. */
    public void requireCompacted(Topic topic) {
        String policy = configuration(topic, TopicConfig.CLEANUP_POLICY_CONFIG);
        if (!policy.equals(TopicConfig.CLEANUP_POLICY_COMPACT)) {
            throw new RefusalException(
                    "%s has cleanup.policy=%s, so the broker would delete stored objects. Set cleanup.policy=compact on it"
                            .formatted(access.name(topic), policy));
        }
    }

    /** Whether the broker deletes old messages. False if the account may not ask, since only a warning rests on it. */
    public boolean expires(Topic topic) {
        try {
            return configuration(topic, TopicConfig.CLEANUP_POLICY_CONFIG).contains(TopicConfig.CLEANUP_POLICY_DELETE)
                    && !(configuration(topic, TopicConfig.RETENTION_MS_CONFIG).startsWith("-")
                            && configuration(topic, TopicConfig.RETENTION_BYTES_CONFIG)
                                    .startsWith("-"));
        } catch (AuthorizationException notAllowed) {
            return false;
        }
    }

    int maxMessageBytes(Topic topic) {
        return Integer.parseInt(configuration(topic, TopicConfig.MAX_MESSAGE_BYTES_CONFIG));
    }

    /** Differs between a topic and a later one of the same name. */
    public String topicId(Topic topic) {
        return describe(topic).topicId().toString();
    }

    public List<TopicPartition> partitions(Topic topic) {
        return describe(topic).partitions().stream()
                .map(partition -> new TopicPartition(access.name(topic), partition.partition()))
                .toList();
    }

    /** The latest offsets count open transactions too, so a reader that gets there has seen how each one ended. */
    public Map<TopicPartition, Long> offsets(Collection<TopicPartition> partitions, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        partitions.forEach(partition -> request.put(partition, which));
        Map<TopicPartition, Long> offsets = new HashMap<>();
        await(admin.listOffsets(request).all()).forEach((partition, found) -> offsets.put(partition, found.offset()));
        return offsets;
    }

    public long firstPartitionOffset(Topic topic, OffsetSpec which) {
        TopicPartition first = new TopicPartition(access.name(topic), 0);
        return Objects.requireNonNull(offsets(List.of(first), which).get(first));
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    private TopicDescription describe(Topic topic) {
        String name = access.name(topic);
        for (int look = 1; ; look++) {
            try {
                return Objects.requireNonNull(
                        await(admin.describeTopics(List.of(name)).allTopicNames())
                                .get(name));
            } catch (UnknownTopicOrPartitionException e) {
                if (look == LOOKS_FOR_NEW_TOPIC) {
                    throw e;
                }
                pause();
            }
        }
    }

    private String configuration(Topic topic, String key) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, access.name(topic));
        return Objects.requireNonNull(
                        await(admin.describeConfigs(List.of(resource)).all()).get(resource))
                .get(key)
                .value();
    }

    private static void pause() {
        try {
            Thread.sleep(PAUSE_MILLIS);
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }

    private static <T> T await(KafkaFuture<T> answer) {
        try {
            return answer.get(KafkaAccess.PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof KafkaException cause ? cause : new KafkaException(e);
        } catch (java.util.concurrent.TimeoutException e) {
            throw new TimeoutException("no answer from the broker in " + KafkaAccess.PATIENCE.toSeconds() + " s");
        } catch (InterruptedException e) {
            throw new InterruptException(e);
        }
    }
}

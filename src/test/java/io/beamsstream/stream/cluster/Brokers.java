package io.beamsstream.stream.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.beamsstream.testing.BeamsProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.ElectionType;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.ConfigResource;

/** A cluster of three brokers, which keeps three replicas of everything and accepts a write once two have it. */
final class Brokers implements AutoCloseable {
    static final int COUNT = 3;

    final List<Broker> all = new ArrayList<>();

    private final Admin admin;

    Brokers(Network network, Path folder) throws Exception {
        List<Network.Host> hosts =
                Stream.generate(network::addHost).limit(COUNT).toList();
        String clusterId = Uuid.randomUuid().toString();
        for (int id = 0; id < COUNT; id++) {
            all.add(new Broker(id, hosts, clusterId, folder.resolve("broker" + id)));
            all.get(id).start();
        }
        admin = Admin.create(
                Map.of("bootstrap.servers", addresses(), "request.timeout.ms", 3000, "default.api.timeout.ms", 5000));
    }

    String addresses() {
        return all.stream().map(Broker::address).collect(Collectors.joining(","));
    }

    List<Network.Host> hosts() {
        return all.stream().map(broker -> broker.host).toList();
    }

    Broker leaderOf(String topic) {
        return all.get(ask(() ->
                describe(List.of(topic)).get(topic).partitions().get(0).leader().id()));
    }

    Broker coordinatorOf(String transactionalId) {
        return all.get(ask(() -> admin.describeTransactions(List.of(transactionalId))
                .description(transactionalId)
                .get()
                .coordinatorId()));
    }

    Broker coordinatorOfGroup(String group) {
        return all.get(ask(() -> admin.describeClassicGroups(List.of(group))
                .all()
                .get()
                .get(group)
                .coordinator()
                .id()));
    }

    /** Makes the next commit of whoever holds this id fail. */
    void fence(String transactionalId) {
        ask(() -> admin.fenceProducers(List.of(transactionalId))
                .epochId(transactionalId)
                .get());
    }

    /** Waits until every broker is up and has every record. Leaders are then spread again, as Kafka would do in minutes. */
    void awaitInSync() {
        await("every replica is in sync")
                .atMost(BeamsProcess.PATIENCE)
                .pollInterval(Duration.ofMillis(400))
                .ignoreExceptions()
                .failFast("a broker has exited", () -> !all.stream().allMatch(Broker::isRunning))
                .until(() -> admin.describeCluster().nodes().get().size() == COUNT
                        && topics().values().stream()
                                .flatMap(topic -> topic.partitions().stream())
                                .allMatch(partition -> partition.isr().size()
                                        == partition.replicas().size()));
        ask(() -> admin.electLeaders(ElectionType.PREFERRED, null).partitions().get());
    }

    /** Returns the names of the topics. */
    Set<String> assertEveryTopicIsReplicated() {
        Map<String, TopicDescription> topics = ask(this::topics);
        topics.forEach((name, topic) -> {
            ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, name);
            assertThat(topic.partitions())
                    .as(name)
                    .allMatch(partition -> partition.replicas().size() == COUNT);
            assertThat(ask(() -> admin.describeConfigs(List.of(resource)).all().get())
                            .get(resource)
                            .get("min.insync.replicas")
                            .value())
                    .as(name)
                    .isEqualTo("2");
        });
        return topics.keySet();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
        all.forEach(Broker::close);
    }

    private Map<String, TopicDescription> topics() throws ExecutionException, InterruptedException {
        return describe(admin.listTopics(new ListTopicsOptions().listInternal(true))
                .names()
                .get());
    }

    private Map<String, TopicDescription> describe(Collection<String> topics)
            throws ExecutionException, InterruptedException {
        return admin.describeTopics(topics).allTopicNames().get();
    }

    private static <T> T ask(Callable<T> question) {
        return await().pollDelay(Duration.ZERO)
                .atMost(BeamsProcess.PATIENCE)
                .ignoreExceptions()
                .until(question, Objects::nonNull);
    }
}

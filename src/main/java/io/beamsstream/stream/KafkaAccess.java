package io.beamsstream.stream;

import io.beamsstream.Internal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/** How to reach a Kafka cluster and name things in it. It holds secrets, and so has no text form. */
public final class KafkaAccess {
    /** How long a request may go unanswered before the work in hand is given up and tried again. */
    @Internal
    public static final Duration PATIENCE = Duration.ofSeconds(15);

    /** A broker that has gone silent is given up early enough to ask another. */
    private static final Map<String, Object> ADMIN_DEFAULTS =
            Map.of(CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis() / 2);

    private static final String USERNAME = "sasl.username";
    private static final String PASSWORD = "sasl.password";

    /** How settings are tried when they are given. */
    @Internal
    public enum Trial {
        /** A client is made, which looks up the brokers' names and may log in. */
        WITH_CLIENT,
        OFFLINE
    }

    @Internal
    public final Trial trial;

    private final String bootstrapServers;
    private final String prefix;
    private final Map<String, String> userProperties;

    /**
     * @param prefix starts the name of every topic, of the consumer group and of the transactional id
     * @param properties for Kafka's clients; {@code sasl.username} and {@code sasl.password} may stand for a JAAS entry
     */
    public KafkaAccess(String bootstrapServers, String prefix, Map<String, String> properties) {
        this(bootstrapServers, prefix, properties, Trial.WITH_CLIENT);
    }

    @Internal
    public KafkaAccess(String bootstrapServers, String prefix, Map<String, String> properties, Trial trial) {
        this.trial = trial;
        if (!prefix.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,199}")) {
            throw new IllegalArgumentException(
                    "the topic prefix may hold only letters, digits, dots, hyphens and underscores");
        }
        this.bootstrapServers = bootstrapServers;
        this.prefix = prefix;
        userProperties = new HashMap<>(properties);
        resolveLogin();
        OAuthAllowList.admit(userProperties);
        BoundedRocksDb.budgetIn(userProperties);
        try {
            if (trial == Trial.OFFLINE) {
                ClientSettings.require(consumerProperties(Map.of()));
            } else {
                admin().close(Duration.ZERO);
            }
        } catch (KafkaException | IllegalArgumentException e) {
            throw new IllegalArgumentException(
                    "cannot use the Kafka settings for " + bootstrapServers + ": " + describe(e));
        }
    }

    /** A failure's root cause in one line, with no secret in it. */
    public String describe(Throwable failure) {
        Throwable cause = rootOf(failure);
        String text = cause.getClass().getSimpleName() + (cause.getMessage() == null ? "" : ": " + cause.getMessage());
        for (Map.Entry<String, String> property : userProperties.entrySet()) {
            if (property.getKey().matches(".*(password|passphrase|secret|jaas\\.config|keystore\\.key)")
                    && !property.getValue().isEmpty()) {
                text = text.replace(property.getValue(), "[hidden]");
            }
        }
        return text.lines().findFirst().orElse("");
    }

    /** The properties that none of Kafka's clients defines: misspelt, or meant for a plug-in. */
    public List<String> unknownProperties() {
        return userProperties.keySet().stream()
                .filter(name ->
                        !List.of(USERNAME, PASSWORD, BoundedRocksDb.BUDGET).contains(name))
                .filter(name -> !ConsumerConfig.configNames().contains(name)
                        && !ProducerConfig.configNames().contains(name)
                        && !StreamsConfig.configDef().names().contains(name))
                .sorted()
                .toList();
    }

    @Internal
    public static Throwable rootOf(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        return cause;
    }

    @Internal
    public String bootstrapServers() {
        return bootstrapServers;
    }

    @Internal
    public String name(Topic topic) {
        return topic.nameUnder(prefix);
    }

    /** Both the consumer group and the transactional id. Every replica has the same one, so each fences the one before. */
    @Internal
    public String writerId() {
        return prefix + ".infer";
    }

    /** Kafka Streams names its group, transactional ids and internal topics after this. */
    @Internal
    public String assemblerId() {
        return prefix + ".assemble";
    }

    @Internal
    public Admin admin() {
        return new UncachedAdmin(properties(ADMIN_DEFAULTS, Map.of()));
    }

    @Internal
    public KafkaProducer<byte[], byte[]> producer(@Nullable String transactionalId) {
        int patience = (int) PATIENCE.toMillis();
        Map<String, Object> properties = properties(
                Map.of(
                        ProducerConfig.MAX_BLOCK_MS_CONFIG,
                        patience,
                        ProducerConfig.BATCH_SIZE_CONFIG,
                        128 << 10,
                        // Each transaction waits out a backoff for the one before it to finish.
                        ProducerConfig.RETRY_BACKOFF_MS_CONFIG,
                        20),
                Map.of(
                        ProducerConfig.ACKS_CONFIG,
                        "all",
                        ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG,
                        true,
                        ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
                        Topic.MAX_DEAD_LETTER_BYTES));
        properties.remove(ProducerConfig.TRANSACTIONAL_ID_CONFIG);
        if (transactionalId != null) {
            properties.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId);
        }
        return new KafkaProducer<>(properties, new ByteArraySerializer(), new ByteArraySerializer());
    }

    /** A consumer in no group, for reading back what was stored. */
    @Internal
    public KafkaConsumer<byte[], byte[]> reader() {
        Map<String, Object> properties = consumerProperties(Map.of(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 10_000));
        properties.remove(ConsumerConfig.GROUP_ID_CONFIG);
        properties.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
        return new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    /** A consumer of a survey's alerts, which are large and come on a new topic each night. */
    @Internal
    public KafkaConsumer<byte[], byte[]> sourceReader(String group, boolean fromStart) {
        Map<String, Object> properties = consumerProperties(Map.of(
                ConsumerConfig.METADATA_MAX_AGE_CONFIG,
                30_000,
                ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
                8 << 20,
                ConsumerConfig.FETCH_MAX_BYTES_CONFIG,
                32 << 20));
        properties.put(ConsumerConfig.GROUP_ID_CONFIG, group);
        if (!fromStart) {
            // Not "latest", which would also skip the start of every topic that appears later.
            properties.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "by_duration:PT24H");
        }
        return new KafkaConsumer<>(properties, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Internal
    public Map<String, Object> streamsProperties(String application, Path stateFolder, int threads) {
        return properties(
                Map.of(
                        ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG,
                        15_000,
                        ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG,
                        1000,
                        ProducerConfig.TRANSACTION_TIMEOUT_CONFIG,
                        30_000,
                        ProducerConfig.BATCH_SIZE_CONFIG,
                        128 << 10,
                        StreamsConfig.COMMIT_INTERVAL_MS_CONFIG,
                        500,
                        StreamsConfig.topicPrefix(TopicConfig.SEGMENT_BYTES_CONFIG),
                        Topic.COMPACTED_SEGMENT_BYTES,
                        // Otherwise a replica that stops keeps its partitions until its session runs out.
                        "internal.leave.group.on.close",
                        true),
                Map.of(
                        StreamsConfig.APPLICATION_ID_CONFIG,
                        application,
                        StreamsConfig.PROCESSING_GUARANTEE_CONFIG,
                        StreamsConfig.EXACTLY_ONCE_V2,
                        StreamsConfig.STATE_DIR_CONFIG,
                        stateFolder.toString(),
                        StreamsConfig.NUM_STREAM_THREADS_CONFIG,
                        threads,
                        StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG,
                        BoundedRocksDb.class,
                        ProducerConfig.MAX_REQUEST_SIZE_CONFIG,
                        Topic.MAX_DEAD_LETTER_BYTES));
    }

    /** Users' properties override the defaults, but not what the guarantees rest on. */
    @Internal
    public Map<String, Object> consumerProperties(Map<String, Object> defaults) {
        return properties(
                defaults,
                Map.of(
                        ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed",
                        ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false,
                        ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest",
                        ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false,
                        ConsumerConfig.GROUP_PROTOCOL_CONFIG, "classic"));
    }

    private Map<String, Object> properties(Map<String, Object> defaults, Map<String, Object> fixed) {
        Map<String, Object> properties = new HashMap<>(defaults);
        properties.put(CommonClientConfigs.RECONNECT_BACKOFF_MAX_MS_CONFIG, 1000);
        properties.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
        // No error tells a client of added partitions, or of a leader that was cut off and replaced.
        properties.putIfAbsent(CommonClientConfigs.METADATA_MAX_AGE_CONFIG, 10_000);
        // Kafka's 10 s would spend most of our patience on a broker that is down. It doubles with each failure.
        properties.put(CommonClientConfigs.SOCKET_CONNECTION_SETUP_TIMEOUT_MS_CONFIG, 3000);
        // The system sizes socket buffers to the traffic. Kafka's fixed 64 KB would slow every large fetch.
        properties.put(CommonClientConfigs.RECEIVE_BUFFER_CONFIG, -1);
        properties.put(CommonClientConfigs.SEND_BUFFER_CONFIG, -1);
        properties.putAll(userProperties);
        properties.keySet().removeAll(List.of(USERNAME, PASSWORD));
        properties.putAll(fixed);
        properties.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
        return properties;
    }

    private void resolveLogin() {
        String username = userProperties.get(USERNAME);
        String password = userProperties.get(PASSWORD);
        if ((username == null) != (password == null)) {
            throw new IllegalArgumentException("sasl.username and sasl.password must be set together");
        }
        if (username != null && password != null) {
            boolean plain = "PLAIN".equals(userProperties.get(SaslConfigs.SASL_MECHANISM));
            userProperties.put(
                    SaslConfigs.SASL_JAAS_CONFIG,
                    "org.apache.kafka.common.security.%sLoginModule required username=\"%s\" password=\"%s\";"
                            .formatted(plain ? "plain.Plain" : "scram.Scram", escape(username), escape(password)));
        }
        String jaas = userProperties.get(SaslConfigs.SASL_JAAS_CONFIG);
        if (jaas == null) {
            return;
        }
        if (!userProperties
                .getOrDefault(CommonClientConfigs.SECURITY_PROTOCOL_CONFIG, "")
                .regionMatches(true, 0, "SASL_", 0, 5)) {
            throw new IllegalArgumentException(
                    "a SASL login is set, so security.protocol must be SASL_SSL or SASL_PLAINTEXT");
        }
        try {
            JaasContext.loadClientContext(Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(jaas)));
        } catch (IllegalArgumentException | KafkaException quotesTheSecret) {
            throw new IllegalArgumentException("sasl.jaas.config is not a valid JAAS entry; check its quotes and final"
                    + " semicolon, or set sasl.username and sasl.password in its place");
        }
    }

    private static String escape(String text) {
        return text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
    }
}

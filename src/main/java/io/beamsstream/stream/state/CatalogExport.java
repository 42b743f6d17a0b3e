package io.beamsstream.stream.state;

import io.beamsstream.Internal;
import io.beamsstream.stream.KafkaAccess;
import io.beamsstream.stream.Topic;
import io.beamsstream.stream.kafka.ClusterAdmin;
import io.beamsstream.stream.kafka.RefusalException;
import io.beamsstream.stream.kafka.TopicReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;

/**
 * The stored catalogue as one commit left it, with every field that was stored.
 *
 * @param messages each object's current detection or retraction, as JSON
 * @param sequence of the estimate that was committed with it
 */
@Internal
public record CatalogExport(Collection<byte[]> messages, long sequence) {
    /** It only reads, so a service may be running. */
    public static CatalogExport read(KafkaAccess access) throws IOException {
        try (ClusterAdmin cluster = new ClusterAdmin(access)) {
            if (!cluster.hasAll(List.of(Topic.STATE))) {
                throw new IllegalArgumentException("there is no topic %s at %s. Check --topic-prefix"
                        .formatted(access.name(Topic.STATE), access.bootstrapServers()));
            }
            try (TopicReader reader = new TopicReader(access, cluster, Topic.STATE)) {
                return read(reader);
            }
        } catch (RefusalException e) {
            throw new IOException(e.getMessage(), e);
        } catch (KafkaException e) {
            throw new IOException(
                    "cannot read %s at %s (%s)"
                            .formatted(access.name(Topic.STATE), access.bootstrapServers(), access.describe(e)),
                    e);
        }
    }

    private static CatalogExport read(TopicReader reader) {
        Map<ByteBuffer, byte[]> objects = new LinkedHashMap<>();
        StoredState rest = new StoredState(List.of());
        boolean[] endsOnObject = {false};
        Consumer<List<ConsumerRecord<byte[], byte[]>>> sink = records -> {
            for (ConsumerRecord<byte[], byte[]> record : records) {
                // Decoding refuses a damaged record, and one in a later format.
                Consumer<StateFormat.Sink> effect = StateFormat.decode(record);
                endsOnObject[0] = StateFormat.isObject(record);
                if (endsOnObject[0]) {
                    objects.put(ByteBuffer.wrap(record.key()), record.value());
                } else {
                    rest.apply(effect);
                }
            }
        };
        reader.readCommitted(sink);
        // Compaction may meanwhile have dropped a record for one beyond that end, and a poll may stop within a commit.
        reader.readCommitted(sink);
        while ((endsOnObject[0] || !rest.isWhole()) && reader.poll(sink)) {}
        return new CatalogExport(objects.values(), rest.progress().sequence());
    }
}

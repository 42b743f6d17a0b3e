package io.beamsstream.stream.state;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.beamsstream.Internal;
import io.beamsstream.catalog.Catalog;
import io.beamsstream.catalog.Extras;
import io.beamsstream.catalog.ObjectId;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * The head of a packed copy of the catalogue, and its records, as {@code docs/state-format.md} describes them. A copy is made
 * while the catalogue changes, and so is right only together with the state topic from {@code stateOffset} on.
 *
 * @param id tells its pages from those of other snapshots
 * @param firstOffset where its pages start
 * @param sequence what the state topic had reached when the copy was whole
 * @param extraFields those that the copy has of every object, even of one that had no room for the others
 */
@Internal
public record Snapshot(
        int version,
        String id,
        long firstOffset,
        int objects,
        String stateId,
        long stateOffset,
        long sequence,
        Set<String> extraFields) {
    static final int VERSION = 3;

    private static final int SECOND_VERSION = 2;

    private static final int FIRST_VERSION = 1;

    private static final byte[] HEAD_KEY = "head".getBytes(UTF_8);
    private static final String ID_HEADER = "beams-snapshot";

    /** A page ends with the first object that takes it past this. Twice as much is still under Kafka's default limit. */
    private static final int PAGE_BYTES = 256 << 10;

    private static final short NO_ALIAS = -1;

    /** Null if the record is not a head that this release can read. */
    static @Nullable Snapshot headedBy(ConsumerRecord<byte[], byte[]> record) {
        try {
            Snapshot head = Arrays.equals(record.key(), HEAD_KEY) && record.value() != null
                    ? StateFormat.parse(record.value(), Snapshot.class)
                    : null;
            return head != null && head.version >= FIRST_VERSION && head.version <= VERSION ? head : null;
        } catch (IOException unreadable) {
            return null;
        }
    }

    /**
     * Why the state topic may say more of the objects than their loaded pages do, or null if it cannot. The release that wrote version 1
     * took a table's SALT fit beside {@code mu}, and a numeric subsurvey, for extra fields. The one that wrote version 2 did so with
     * positions, and kept only a digest of what no cut named.
     */
    @Nullable
    String whyIncomplete(Catalog loaded, Set<String> cutFields) {
        if (version == FIRST_VERSION
                && IntStream.range(0, loaded.size())
                        .anyMatch(slot -> !loaded.at(slot).extras().equals(Extras.NONE))) {
            return "it is of version 1, which leaves out SALT fits that were stored as extra fields";
        }
        if (!loaded.hasTrimmedExtras()) {
            return null;
        }
        if (version == SECOND_VERSION) {
            return "it is of version 2, which leaves out the extra fields that no cut named";
        }
        return extraFields.containsAll(cutFields) ? null : "it lacks a field that is now cut on";
    }

    Snapshot wholeAt(long laterSequence) {
        return new Snapshot(version, id, firstOffset, objects, stateId, stateOffset, laterSequence, extraFields);
    }

    /** With the earliest version that can hold the pages that have been written of this catalogue, so that the last release can read it. */
    Snapshot versionedFor(Catalog written) {
        int needed = written.hasHeldTexts() || written.hasTrimmedExtras() ? VERSION : SECOND_VERSION;
        return new Snapshot(needed, id, firstOffset, objects, stateId, stateOffset, sequence, extraFields);
    }

    ProducerRecord<byte[], byte[]> head(String topic) {
        return new ProducerRecord<>(topic, 0, HEAD_KEY, StateFormat.json(this));
    }

    /** Every snapshot uses the same keys, so that compaction clears the earlier ones away. */
    void sendPages(StoredState state, String topic, Consumer<ProducerRecord<byte[], byte[]>> sender) {
        ByteBuffer page = ByteBuffer.allocate(2 * PAGE_BYTES);
        for (int slot = 0, number = 0; slot < objects; number++) {
            page.clear();
            while (slot < objects && page.position() < PAGE_BYTES) {
                String alias = state.keys.aliasOf(state.catalog.pack(slot++, page));
                if (alias == null) {
                    page.putShort(NO_ALIAS);
                } else {
                    page.putShort((short) alias.length()).put(alias.getBytes(ISO_8859_1));
                }
            }
            ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                    topic, 0, ("page/" + number).getBytes(UTF_8), Arrays.copyOf(page.array(), page.position()));
            record.headers().add(ID_HEADER, id.getBytes(UTF_8));
            sender.accept(record);
        }
    }

    /** Does nothing unless the record is one of this snapshot's pages. */
    void load(ConsumerRecord<byte[], byte[]> record, StoredState into) {
        Header header = record.headers().lastHeader(ID_HEADER);
        if (header == null || !Arrays.equals(header.value(), id.getBytes(UTF_8))) {
            return;
        }
        for (ByteBuffer page = ByteBuffer.wrap(record.value()); page.hasRemaining(); ) {
            ObjectId object = into.catalog.unpack(page);
            short length = page.getShort();
            if (length != NO_ALIAS) {
                byte[] alias = new byte[length];
                page.get(alias);
                into.keys.set(object, new String(alias, ISO_8859_1));
            }
        }
    }
}

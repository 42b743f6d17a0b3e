package io.beamsstream.stream;

import io.beamsstream.Internal;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/**
 * Makes all stream stores share one budget of memory outside the heap. By default each would take 100 MB, and there are a
 * dozen for every partition. A write buffer keeps every version of a value until it is flushed, so even stores of a fixed size
 * fill the budget in time. Public only because Kafka Streams creates it by name.
 */
public final class BoundedRocksDb implements RocksDBConfigSetter {
    /** Among the properties of Kafka's clients, since those are all that Kafka Streams passes on. */
    static final String BUDGET = "rocksdb.memory.mib";

    /** A write buffer is charged a whole block at a time. With the default of 1 MiB, idle stores would use up a small budget. */
    private static final long ARENA_BLOCK_BYTES = 64 << 10;

    private record Shared(Cache cache, WriteBufferManager writeBuffers) {}

    /** Null until a store is opened, because RocksDB's library is not loaded before. */
    private static @Nullable Shared shared;

    /** The write buffers are charged to the cache too. */
    @Internal
    public static synchronized long usedBytes() {
        return shared == null ? 0 : shared.cache.getUsage();
    }

    static long budgetIn(Map<String, ?> properties) {
        String mebibytes = Objects.toString(properties.get(BUDGET), "256").strip();
        if (!mebibytes.matches("[0-9]{1,7}") || Long.parseLong(mebibytes) < 16) {
            throw new IllegalArgumentException(BUDGET + " must be a whole number, and at least 16");
        }
        return Long.parseLong(mebibytes) << 20;
    }

    private static synchronized Shared shared(long budget) {
        if (shared == null) {
            Cache cache = new LRUCache(budget);
            shared = new Shared(cache, new WriteBufferManager(budget / 2, cache));
        }
        return shared;
    }

    @Override
    public void setConfig(String store, Options options, Map<String, Object> configuration) {
        Shared memory = shared(budgetIn(configuration));
        BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
        options.setTableFormatConfig(table.setBlockCache(memory.cache).setCacheIndexAndFilterBlocks(true));
        options.setWriteBufferManager(memory.writeBuffers).setArenaBlockSize(ARENA_BLOCK_BYTES);
    }

    @Override
    public void close(String store, Options options) {}
}

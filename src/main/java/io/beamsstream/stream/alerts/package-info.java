/**
 * The roles that come before inference: adapt and assemble.
 *
 * <p>Adapt uses a plain consumer for each source. It may commit offsets on the survey's cluster only after ours has stored its
 * output, and must seek back while a schema registry is unreachable.
 *
 * <p>Assemble repartitions every observation, by its source id and then by its object, so a sender's keys do not matter. Its
 * timers are in the stores, so they survive a failover. Before it restores a store it writes a tombstone with an empty key, and
 * reads up to that: a broker that is split from its cluster could report an old end, but cannot acknowledge a write.
 */
@NullMarked
package io.beamsstream.stream.alerts;

import org.jspecify.annotations.NullMarked;

/**
 * The role that infers: how a replica becomes the writer, takes in batches, and commits their estimates.
 *
 * <p>SmallRye hands batches to the inference thread one at a time, and goes on polling while that is busy. The transaction opens
 * only when the posteriors are up to date, so that slow inference cannot time it out. In a backlog the next batch is taken in
 * while one commits, and a failed commit discards both. The producer is a plain one, because SmallRye's {@code KafkaTransactions}
 * (4.33) reports a failed commit as a success.
 *
 * <p>The consumer group only decides which replica should write. Nothing counts twice because:
 *
 * <ul>
 *   <li>a new writer fences the old one, and only then reads the state topic to its end;
 *   <li>the input offsets are in the state, and the writer seeks to them after every rebalance and drops what it fetched before;
 *   <li>messages below those offsets are passed over, in case a deposed leader has sent the consumer back, unless their leader
 *       epoch is newer, which shows that the broker lost messages and used their offsets again;
 *   <li>a commit that is refused for its group generation is repeated only if no other replica can have been the writer;
 *   <li>after any other failure the replica loads the state again, so a rollback and a restart run the same code.
 * </ul>
 */
@NullMarked
package io.beamsstream.stream.infer;

import org.jspecify.annotations.NullMarked;

/** Kafka's clients as the roles use them: administration, readers, senders, transactions and dead letters. */
@NullMarked
package io.beamsstream.stream.kafka;

import org.jspecify.annotations.NullMarked;

/** Kafka: the inference role, its stored state, and the embedded broker. */
@NullMarked
package io.beamsstream.stream;

import org.jspecify.annotations.NullMarked;

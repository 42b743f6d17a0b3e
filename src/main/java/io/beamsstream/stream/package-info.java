/** The service on Kafka: its settings, the start of its roles, and what it shows to other threads. */
@NullMarked
package io.beamsstream.stream;

import org.jspecify.annotations.NullMarked;

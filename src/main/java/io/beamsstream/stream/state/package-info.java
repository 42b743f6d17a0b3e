/** What the service stores in Kafka, and how it is read back: the state topic and its snapshots. */
@NullMarked
package io.beamsstream.stream.state;

import org.jspecify.annotations.NullMarked;

/**
 * The join by position: each zone of the sky tells its objects what is around them.
 *
 * <p>It is an application of Kafka Streams of its own, so that loading a catalogue holds up no alert. A galaxy is stored in one
 * zone, and an object registers with every zone in its reach. An answer depends only on what the zone holds, so the order of
 * arrival does not matter. Answers return through the observations topic, so that the assembly keeps the subscriptions of earlier
 * releases and can run beside them during an upgrade.
 */
@NullMarked
package io.beamsstream.survey.zones;

import org.jspecify.annotations.NullMarked;

/** Live supernova cosmology on Kafka. Only what every package may use is here. */
@NullMarked
package io.beamsstream;

import org.jspecify.annotations.NullMarked;

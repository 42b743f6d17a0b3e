/** Metrics, and the health of the stream as every replica sees it. */
@NullMarked
package io.beamsstream.stream.monitor;

import org.jspecify.annotations.NullMarked;

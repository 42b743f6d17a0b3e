/** Detections, the rules of identity and revision, and the tables and messages that carry them. */
@NullMarked
package io.beamsstream.catalog;

import org.jspecify.annotations.NullMarked;

/** Detections, the rules of identity and revision, and the classes through which tables and messages are read. */
@NullMarked
package io.beamsstream.catalog;

import org.jspecify.annotations.NullMarked;

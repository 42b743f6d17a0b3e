/** The columns and the index in which the catalogue keeps its detections in little memory. */
@NullMarked
package io.beamsstream.catalog.store;

import org.jspecify.annotations.NullMarked;

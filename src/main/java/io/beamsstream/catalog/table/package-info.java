/** From a table's bytes to rows and detections: encodings, headers, delimiters, numbers, and the choice of columns. */
@NullMarked
package io.beamsstream.catalog.table;

import org.jspecify.annotations.NullMarked;

/** From the rows of a table to detections: the choice of columns, joins, and warnings of what may be misread. */
@NullMarked
package io.beamsstream.catalog.table;

import org.jspecify.annotations.NullMarked;

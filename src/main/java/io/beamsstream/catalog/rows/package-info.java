/** Turns a file of any table format into named columns and rows of text cells. */
@NullMarked
package io.beamsstream.catalog.rows;

import org.jspecify.annotations.NullMarked;

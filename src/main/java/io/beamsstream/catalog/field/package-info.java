/** The table of fields, and what their values mean whatever they came in. */
@NullMarked
package io.beamsstream.catalog.field;

import org.jspecify.annotations.NullMarked;

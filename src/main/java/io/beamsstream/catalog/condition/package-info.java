/** Conditions on an object's fields, as cuts and splits state them. */
@NullMarked
package io.beamsstream.catalog.condition;

import org.jspecify.annotations.NullMarked;

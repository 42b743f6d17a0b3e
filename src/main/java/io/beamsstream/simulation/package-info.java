/** Mock surveys. */
@NullMarked
package io.beamsstream.simulation;

import org.jspecify.annotations.NullMarked;

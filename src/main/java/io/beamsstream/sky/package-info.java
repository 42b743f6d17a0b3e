/** What a position says of an object: its host galaxy, and its neighbours. */
@NullMarked
package io.beamsstream.sky;

import org.jspecify.annotations.NullMarked;

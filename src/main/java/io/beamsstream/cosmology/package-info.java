/** Distances in an expanding universe. */
@NullMarked
package io.beamsstream.cosmology;

import org.jspecify.annotations.NullMarked;

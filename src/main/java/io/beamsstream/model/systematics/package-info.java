/** Systematics as fitted amplitudes of each object's shifts, around any likelihood. */
@NullMarked
package io.beamsstream.model.systematics;

import org.jspecify.annotations.NullMarked;

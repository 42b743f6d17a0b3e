/** Keeps posteriors current with a catalogue, and reports them. */
@NullMarked
package io.beamsstream.analysis;

import org.jspecify.annotations.NullMarked;

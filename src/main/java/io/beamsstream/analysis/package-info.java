/** The engine: it takes the settings of analyses and a catalogue, keeps their posteriors current, and hands out reports. */
@NullMarked
package io.beamsstream.analysis;

import org.jspecify.annotations.NullMarked;

/** Galaxies as messages and as rows of a catalogue. */
@NullMarked
package io.beamsstream.survey.galaxy;

import org.jspecify.annotations.NullMarked;

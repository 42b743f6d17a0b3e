/** Bandpasses and their magnitude systems: their files, SNANA's calibration files, and the names that surveys give them. */
@NullMarked
package io.beamsstream.lightcurve.band;

import org.jspecify.annotations.NullMarked;

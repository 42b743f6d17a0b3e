/** The settings file that says how well bands, Milky Way dust and the model are known. */
@NullMarked
package io.beamsstream.lightcurve.calibration;

import org.jspecify.annotations.NullMarked;

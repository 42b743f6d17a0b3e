/** What a host says of a redshift, and the few redshifts that stand for a light curve's fit over all of them. */
@NullMarked
package io.beamsstream.lightcurve.redshift;

import org.jspecify.annotations.NullMarked;

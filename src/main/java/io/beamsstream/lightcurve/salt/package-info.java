/** A trained SALT2 or SALT3 model, as its folder holds it. */
@NullMarked
package io.beamsstream.lightcurve.salt;

import org.jspecify.annotations.NullMarked;

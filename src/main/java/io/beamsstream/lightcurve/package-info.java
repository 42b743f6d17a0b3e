/** SALT3 fits to light curves. */
@NullMarked
package io.beamsstream.lightcurve;

import org.jspecify.annotations.NullMarked;

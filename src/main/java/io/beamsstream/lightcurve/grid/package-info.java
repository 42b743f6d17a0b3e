/** Functions given on grids, and the text files that hold them. */
@NullMarked
package io.beamsstream.lightcurve.grid;

import org.jspecify.annotations.NullMarked;

/** Maps of Milky Way dust, and their FITS files. */
@NullMarked
package io.beamsstream.sky.dust;

import org.jspecify.annotations.NullMarked;

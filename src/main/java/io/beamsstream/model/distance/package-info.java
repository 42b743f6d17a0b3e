/** The BEAMS likelihood of distance moduli, with its plain and vector kernels. */
@NullMarked
package io.beamsstream.model.distance;

import org.jspecify.annotations.NullMarked;

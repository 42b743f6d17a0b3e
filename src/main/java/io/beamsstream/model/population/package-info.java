/** The likelihood of light-curve fits that models the populations, dust and selection, with its kernels and its checks. */
@NullMarked
package io.beamsstream.model.population;

import org.jspecify.annotations.NullMarked;

/** The BEAMS likelihood, its priors and its kernels. */
@NullMarked
package io.beamsstream.model;

import org.jspecify.annotations.NullMarked;

/** Sequential Monte Carlo and MCMC that know nothing of supernovae: the samplers, and the densities that they are given. */
@NullMarked
package io.beamsstream.sampler;

import org.jspecify.annotations.NullMarked;

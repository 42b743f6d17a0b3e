/** Sequential Monte Carlo and MCMC that know nothing of supernovae. */
@NullMarked
package io.beamsstream.sampler;

import org.jspecify.annotations.NullMarked;

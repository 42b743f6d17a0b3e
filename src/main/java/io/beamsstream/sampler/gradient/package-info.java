/** Sampling in many dimensions with the target's gradient: Hamiltonian moves, and a start from the mode. */
@NullMarked
package io.beamsstream.sampler.gradient;

import org.jspecify.annotations.NullMarked;

/** What a sampler and its move both work with: particles, their weights, the tempered target, and the move's interface. */
@NullMarked
package io.beamsstream.sampler.smc;

import org.jspecify.annotations.NullMarked;

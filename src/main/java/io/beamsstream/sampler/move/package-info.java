/** Ways to spread resampled particles that leave their target invariant, and the proposals that they fit. */
@NullMarked
package io.beamsstream.sampler.move;

import org.jspecify.annotations.NullMarked;

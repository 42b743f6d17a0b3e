/** Parameters as named things with a prior, a label and a role, and the ones that several likelihoods share. */
@NullMarked
package io.beamsstream.model.parameter;

import org.jspecify.annotations.NullMarked;

/** The Gaussian likelihood of a whole Hubble diagram under a published covariance. */
@NullMarked
package io.beamsstream.model.covariance;

import org.jspecify.annotations.NullMarked;

/** Covariance matrices: their published file formats, and their factorisation. */
@NullMarked
package io.beamsstream.catalog.matrix;

import org.jspecify.annotations.NullMarked;

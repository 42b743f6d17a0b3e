/** The distribution of true redshifts and the share of wrong hosts, for objects that were fitted over redshift. */
@NullMarked
package io.beamsstream.model.redshift;

import org.jspecify.annotations.NullMarked;

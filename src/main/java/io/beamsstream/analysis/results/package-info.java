/** What a posterior makes of each object, and each object of the posterior. */
@NullMarked
package io.beamsstream.analysis.results;

import org.jspecify.annotations.NullMarked;

/** Learns a bias correction, by putting a survey's simulation through an analysis as if it were data. */
@NullMarked
package io.beamsstream.analysis.biascor;

import org.jspecify.annotations.NullMarked;

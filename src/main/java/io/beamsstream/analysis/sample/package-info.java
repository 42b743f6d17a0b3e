/** Which objects of the catalogue an analysis uses: its cuts, its clipping, and the sample that results. */
@NullMarked
package io.beamsstream.analysis.sample;

import org.jspecify.annotations.NullMarked;

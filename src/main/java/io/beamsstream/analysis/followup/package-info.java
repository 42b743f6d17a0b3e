/** Which spectra would shrink an error the most. */
@NullMarked
package io.beamsstream.analysis.followup;

import org.jspecify.annotations.NullMarked;

/** Other probes of cosmology: baryon acoustic oscillations and the microwave background. */
@NullMarked
package io.beamsstream.model.external;

import org.jspecify.annotations.NullMarked;

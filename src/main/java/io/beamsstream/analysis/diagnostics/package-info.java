/** What the posterior says of each object, and the sums over objects that show whether the model fits. */
@NullMarked
package io.beamsstream.analysis.diagnostics;

import org.jspecify.annotations.NullMarked;

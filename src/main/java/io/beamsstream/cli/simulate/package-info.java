/** The options that say what survey is simulated. */
@NullMarked
package io.beamsstream.cli.simulate;

import org.jspecify.annotations.NullMarked;

/** The command line. */
@NullMarked
package io.beamsstream.cli;

import org.jspecify.annotations.NullMarked;

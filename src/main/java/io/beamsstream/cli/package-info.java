/** The entry point of the command line, which chooses a command and turns failures into an exit status. */
@NullMarked
package io.beamsstream.cli;

import org.jspecify.annotations.NullMarked;

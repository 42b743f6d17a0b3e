/** One class for each command, and what only commands need to run. */
@NullMarked
package io.beamsstream.cli.commands;

import org.jspecify.annotations.NullMarked;

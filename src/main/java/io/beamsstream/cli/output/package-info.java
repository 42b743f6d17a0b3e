/** What commands print for people to read. */
@NullMarked
package io.beamsstream.cli.output;

import org.jspecify.annotations.NullMarked;

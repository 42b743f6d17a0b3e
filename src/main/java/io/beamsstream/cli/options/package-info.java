/** Groups of options that commands share, and the configuration and files behind them. */
@NullMarked
package io.beamsstream.cli.options;

import org.jspecify.annotations.NullMarked;

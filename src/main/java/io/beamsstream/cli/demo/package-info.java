/** The surveys that {@code demo} can stream. */
@NullMarked
package io.beamsstream.cli.demo;

import org.jspecify.annotations.NullMarked;

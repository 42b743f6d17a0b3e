/** The checks that every detection must pass whatever it came in, and its packed form. */
@NullMarked
package io.beamsstream.catalog.codec;

import org.jspecify.annotations.NullMarked;

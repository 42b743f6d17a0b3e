/** The roles that come before inference: adapt and assemble. */
@NullMarked
package io.beamsstream.stream.alerts;

import org.jspecify.annotations.NullMarked;

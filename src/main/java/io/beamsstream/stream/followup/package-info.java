/** The objects that wait, and the lists that tell observers what to observe. */
@NullMarked
package io.beamsstream.stream.followup;

import org.jspecify.annotations.NullMarked;

/** Whether the Vector API can be used, and the loops on it that are not any one likelihood's own. */
@NullMarked
package io.beamsstream.model.vector;

import org.jspecify.annotations.NullMarked;

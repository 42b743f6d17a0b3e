/** Survey alerts: decoding them, mapping them to observations, and joining those into detections. */
@NullMarked
package io.beamsstream.survey;

import org.jspecify.annotations.NullMarked;

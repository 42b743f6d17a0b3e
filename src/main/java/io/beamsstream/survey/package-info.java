/** From a survey's alerts to detections: the decoder, the observations that it makes, and the topology that joins them. */
@NullMarked
package io.beamsstream.survey;

import org.jspecify.annotations.NullMarked;

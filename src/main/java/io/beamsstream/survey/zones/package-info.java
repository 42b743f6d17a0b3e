/** The join by position: each zone of the sky tells its objects what is around them. */
@NullMarked
package io.beamsstream.survey.zones;

import org.jspecify.annotations.NullMarked;

/** Profiles, which say where in one stream's alerts each field of an observation is. */
@NullMarked
package io.beamsstream.survey.profile;

import org.jspecify.annotations.NullMarked;

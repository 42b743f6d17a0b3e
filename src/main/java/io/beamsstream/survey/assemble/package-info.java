/** The processors and stores that join observations by object, fit its light curve, and send its detection. */
@NullMarked
package io.beamsstream.survey.assemble;

import org.jspecify.annotations.NullMarked;

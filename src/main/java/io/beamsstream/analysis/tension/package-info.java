/** Whether two parts of the data agree on the cosmology. */
@NullMarked
package io.beamsstream.analysis.tension;

import org.jspecify.annotations.NullMarked;

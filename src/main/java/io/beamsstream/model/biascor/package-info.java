/** A bias correction that has been learnt from a survey's simulation: what it holds, its file, and how it enters a model. */
@NullMarked
package io.beamsstream.model.biascor;

import org.jspecify.annotations.NullMarked;

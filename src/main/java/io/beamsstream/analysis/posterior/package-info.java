/** A posterior that follows a changing sample, and the policies that say when its particles are refreshed or rebuilt. */
@NullMarked
package io.beamsstream.analysis.posterior;

import org.jspecify.annotations.NullMarked;

/** What a simulated survey knows of a supernova besides its light curve: its host and its classification. */
@NullMarked
package io.beamsstream.simulation.context;

import org.jspecify.annotations.NullMarked;

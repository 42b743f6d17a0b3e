/** The settings of an analysis as data: how each is declared, read, inherited and written down. */
@NullMarked
package io.beamsstream.model.settings;

import org.jspecify.annotations.NullMarked;

/** Posteriors as messages, chains and plots. Nothing here changes a posterior. */
@NullMarked
package io.beamsstream.analysis.report;

import org.jspecify.annotations.NullMarked;
